$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [paper, claim, published, data, study, table, where, measured, agrees, note]
properties:
  paper: {description: Who made the claim., type: string, minLength: 1}
  claim: {description: What was claimed., type: string, minLength: 1}
  published: {description: The published value., type: string}
  data:
    description: The paper's own data, other data standing in for private ones, or a simulation.
    type: string
    enum: [original, stand-in, synthetic]
  study: {description: "The study that tests it. If empty, `note` says why none does.", type: string}
  table: {description: "A table of that study, such as `features` or `statistics`.", type: string}
  where: {description: "The rows to use, as `column=regex; column=regex`.", type: string}
  measured: {description: A Jinja template that words our value., type: string}
  agrees: {description: A Jinja expression that is true if the claim holds., type: string}
  excludes: {description: "One that is true if our result rules the claim out. If it is empty, a claim on subjects must fail in 97.5% of their bootstrap samples, and one on a simulation must fail.", type: string}
  needs: {description: "The subjects or repeats that it needs. With fewer it is inconclusive.", type: string, pattern: "^\\d*$"}
  comparable: {description: "`no` if the result rests on our reconstruction of the method.", type: string, enum: ["", "yes", "no"]}
  figure: {description: "What the claim links to, as `<analysis>/<figure or table>`.", type: string}
  note: {description: The agreement rule in words., type: string}
