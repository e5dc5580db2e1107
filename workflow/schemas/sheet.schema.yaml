$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [recording, subject, path]
properties:
  recording:
    description: A name that is unique in the sheet.
    type: string
  subject:
    description: Who was recorded. Subjects are the unit of every test.
    type: string
  group:
    description: Compared between subjects.
    type: string
    default: all
  condition:
    description: Compared within subjects.
    type: string
    default: all
  path:
    description: The file, relative to the sheet, or `physionet:<set>/<version>/<file>`.
    type: string
  start:
    description: Seconds to skip.
    type: number
    minimum: 0
  stop:
    description: Seconds at which to stop. A negative value counts from the end.
    type: number
  fs:
    description: The sampling rate in Hz, where the file does not say.
    type: number
    exclusiveMinimum: 0
  rhythm:
    description: A WFDB annotation file with rhythm labels, where they are not in `path`.
    type: string
  note:
    description: Free text, which the workflow ignores.
    type: string
