"""Each analysis' sentences for the methods paragraph."""

from typing import TYPE_CHECKING, Any

import jinja2

from physnoise.planning.config import analysis_schemas

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog


def paragraphs(chosen: dict[str, Any], catalog: "Catalog", versions: dict[str, str]) -> list[str]:
    """A `methods.md` is a template of `name`, `versions`, and the settings as `a`.

    An analysis that has none gets its description and settings.
    """
    environment = jinja2.Environment(undefined=jinja2.StrictUndefined)
    texts = []
    for name, settings in chosen.items():
        file = catalog.file(catalog[name], "methods.md")
        if file.is_file() and catalog[name].stages:
            template = environment.from_string(file.read_text(encoding="utf-8"))
            text = template.render(name=name, a=settings, versions=versions)
        else:
            listed = ", ".join(f"{key} = {value}" for key, value in settings.items())
            text = analysis_schemas(catalog)[name]["description"]
            text += f" Settings: {listed}." if listed else ""
        texts.append(" ".join(text.split()))
    return texts
