"""Turning a signature, a help text, an OpenAPI operation or an answer into short statements that can be compared.

A later release may add statements and lose none. With those that begin with `REQUIRES` it is the other way round,
since a new demand breaks a caller and a dropped one does not.
"""

import csv
import inspect
import io
import json
import re

REQUIRES = "requires "

# Of these keys only the type is promised: they hold times, text for people, or one of several right answers.
_TYPE_ONLY = {
    *("submitted", "finished", "submitted_at", "finished_at", "seconds", "seconds_left", "rate", "gain"),
    *("title", "detail", "msg", "reason", "meaning", "error", "version", "worker", "host", "pid"),
    *("transformation", "conjugator", "basis", "left", "right", "generators"),
}
# These are lists of text for people, which may be empty.
_TEXTS = {"notices", "lines", "moves"}
_SCHEMA_LIMITS = ("minimum", "maximum", "exclusiveMinimum", "minLength", "maxLength", "minItems", "maxItems", "pattern")


def broken(released, today):
    """Return what a program that relies on the `released` statements would miss or be refused `today`.

    >>> broken(["n = 3", "requires n"], ["n = 4", "q = 2", "requires q"])
    ['lost: n = 3', 'new: requires q']
    """
    lost = [fact for fact in released if fact not in today and not fact.startswith(REQUIRES)]
    demanded = [fact for fact in today if fact not in released and fact.startswith(REQUIRES)]
    return [f"lost: {fact}" for fact in lost] + [f"new: {fact}" for fact in demanded]


def of_signature(function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        name, kind = parameter.name, parameter.kind
        if kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"takes {kind.description} arguments"
            continue
        if kind is not parameter.KEYWORD_ONLY:
            yield f"argument {position} is {name}"
        if kind is not parameter.POSITIONAL_ONLY:
            yield f"takes {name}="
        yield REQUIRES + name if parameter.default is parameter.empty else f"{name} defaults to {parameter.default!r}"


def of_help(text):
    """Describe the arguments and options in a command's help."""
    for section, body in re.findall(r"^(Arguments|Options):\n((?: .*\n)+)", text, re.MULTILINE):
        for position, entry in enumerate(re.split(r"\n(?=  \S)", body.rstrip())):
            head = re.split(r"\s{2,}", entry.strip())[0]
            words = " ".join(entry.split())
            if section == "Arguments":
                name = f"argument {position}"
                yield f"takes {name}"
            else:
                spellings = [word for word in re.split(r"[ ,/]+", head) if word.startswith("-")]
                name = spellings[-1]
                takes_value = not head.endswith(name)
                yield from (f"{spelling} {'takes a value' if takes_value else 'is a flag'}" for spelling in spellings)
            if default := re.search(r"\[default: ([^\];]*)", words):
                yield f"{name} defaults to {default[1]}"
            if re.search(r"[\[ ]required\]", words):
                yield REQUIRES + name


def of_operation(operation, document):
    """Describe an operation of an OpenAPI document, whatever its schemas are named."""
    for parameter in operation.get("parameters", []):
        name = f"{parameter['in']}.{parameter['name']}"
        if parameter.get("required"):
            yield REQUIRES + name
        yield from _of_schema(name, parameter["schema"], document)
    body = operation.get("requestBody", {})
    if body.get("required"):
        yield REQUIRES + "body"
    for content in body.get("content", {}).values():
        yield from _of_schema("body", content["schema"], document)
    for status, response in operation["responses"].items():
        yield f"may answer {status}"
        yield from (f"may answer {status} as {kind}" for kind in response.get("content", {}))


def _of_schema(name, schema, document):
    if "$ref" in schema:
        schema = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]] | schema
    yield f"takes {name}"
    if "type" in schema:
        yield f"{name} may be {schema['type']}"
    if "default" in schema:
        yield f"{name} defaults to {json.dumps(schema['default'])}"
    yield from (f"{name} may be {json.dumps(value)}" for value in schema.get("enum", []))
    yield from (f"{REQUIRES}{name}.{key}" for key in schema.get("required", []))
    yield from (f"{REQUIRES}{name} to have {key} {schema[key]}" for key in _SCHEMA_LIMITS if key in schema)
    for choice in schema.get("anyOf", []):
        yield from _of_schema(name, choice, document)
    for key, part in schema.get("properties", {}).items():
        yield from _of_schema(f"{name}.{key}", part, document)
    if "items" in schema:
        yield from _of_schema(f"{name}[]", schema["items"], document)


def of_value(value, path="", type_only=()):
    """Describe a JSON value. Checks go by name, since later releases add some.

    >>> list(of_value({"n": 2, "checks": [{"name": "trace", "passed": True}]}))
    ['.n = 2', '.checks[trace].name = "trace"', '.checks[trace].passed = true']
    """
    key = path.rpartition(".")[2]
    if key in _TEXTS or (key in type_only and not isinstance(value, dict | list)):
        yield f"{path} is present"
    elif key in _TYPE_ONLY and not _has_keys(value):
        yield f"{path} is present"
        if isinstance(value, str | list):
            yield f"{path} is {type(value).__name__}"
    elif isinstance(value, dict):
        for name, part in value.items():
            yield from of_value(part, f"{path}.{name}", type_only)
    elif _has_keys(value):
        if key != "checks":
            # Later releases add the fits of this quantity, at the end.
            yield f"{path} has {sum(item.get('quantity') != 'matching classes' for item in value)} items"
        for index, item in enumerate(value):
            yield from of_value(item, f"{path}[{item['name'] if key == 'checks' else index}]", type_only)
    else:
        # The last digits of an interval's ends depend on the machine.
        text = json.dumps(value, ensure_ascii=False)
        yield f"{path} = " + re.sub(r"(\.\d{6})\d+", r"\1", text)


def of_csv(text):
    """Describe the place of each column, and the cells of the first row."""
    header, first, *others = csv.reader(io.StringIO(text))
    yield from (f"column {position} is {name}" for position, name in enumerate(header))
    yield f"has {1 + len(others)} rows"
    yield from of_value(dict(zip(header, first, strict=True)), type_only={"checks"})


def _has_keys(value):
    first = value[0] if isinstance(value, list) and value else value
    return isinstance(first, dict)
