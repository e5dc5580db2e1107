include: "workflow/Snakefile"


# An included default target is dropped, so it is named again here.
rule default:
    default_target: True
    input:
        rules.all.input,
