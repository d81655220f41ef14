"""Finds what would break a program that was written against an earlier OpenAPI document."""

_LOWER_ENDS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
_UPPER_ENDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")


def breaks(old, new):
    """A line for each break: what callers send must still be taken, and what they read sent."""
    return list(_Comparison(old, new).operations())


class _Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new
        self._known = {}

    def operations(self):
        for path, operations in self.old["paths"].items():
            for method, old in operations.items():
                place, new = f"{method.upper()} {path}", self.new["paths"].get(path, {}).get(method)
                if new is None:
                    yield f"{place} is gone"
                    continue
                yield from self._schemas(place, _parameters(old), _parameters(new), sent=True)
                bodies = old.get("requestBody", {}), new.get("requestBody", {})
                yield from self._contents(f"{place} body", *bodies, sent=True)
                for status, answer in old["responses"].items():
                    if status not in new["responses"]:
                        yield f"{place} no longer answers {status}"
                    else:
                        later = new["responses"][status]
                        yield from self._contents(f"{place} {status}", answer, later, sent=False)

    def _contents(self, place, old, new, sent):
        for kind, content in old.get("content", {}).items():
            if later := new.get("content", {}).get(kind):
                yield from self._schemas(place, content["schema"], later["schema"], sent)
            else:
                yield f"{place} no longer has {kind}"

    def _schemas(self, place, old, new, sent):
        key = (id(old), id(new), sent)
        if key not in self._known:
            # The schemas are kept too, so that their ids are not used again.
            self._known[key] = (old, new, list(self._unions(old, new, sent)))
        return [place + found for found in self._known[key][2]]

    def _unions(self, old, new, sent):
        if sent and "default" in old and old["default"] != new.get("default"):
            yield " has another default"
        olds, news = _members(self.old, old), _members(self.new, new)
        for member in olds:
            yield from min((list(self._plain(member, later, sent)) for later in news), key=len)
        if not sent and (added := _types(news) - _types(olds)):
            yield f" may now be {', '.join(map(str, added))}"

    def _plain(self, old, new, sent):
        if old.get("type") != new.get("type"):
            yield from [f" is no longer {old.get('type')}"] * (1 + len(old.get("properties", ())))
            return
        if _values(new) is not None and not set(_values(old) or [object()]) <= set(_values(new)):
            yield " has lost a value"
        if sent:
            yield from _tightened(old, new)
        before, after = set(old.get("required", ())), set(new.get("required", ()))
        for name in after - before if sent else before - after:
            yield f"/{name} is {'now' if sent else 'no longer'} required"
        for name, field in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self._schemas(f"/{name}", field, new["properties"][name], sent)
            else:
                yield f"/{name} is gone"
        for inner in ("items", "additionalProperties"):
            if isinstance(old.get(inner), dict) and isinstance(new.get(inner), dict):
                yield from self._schemas("/*", old[inner], new[inner], sent)


def _parameters(operation):
    named = {f"{p['in']}:{p['name']}": p for p in operation.get("parameters", ())}
    return {
        "properties": {name: parameter["schema"] for name, parameter in named.items()},
        "required": [name for name, parameter in named.items() if parameter.get("required")],
    }


def _members(document, schema):
    """The schema as a list of plain alternatives."""
    if "$ref" in schema:
        return _members(document, document["components"]["schemas"][schema["$ref"].split("/")[-1]])
    if alternatives := schema.get("anyOf") or schema.get("oneOf"):
        return [member for one in alternatives for member in _members(document, one)]
    if "allOf" in schema:
        first, *more = (_members(document, part)[0] for part in schema["allOf"])
        fields = {name: f for part in (first, *more) for name, f in part["properties"].items()}
        return [first | {"properties": fields}]
    return [schema]


def _types(members):
    return {member.get("type") for member in members}


def _values(schema):
    return [schema["const"]] if "const" in schema else schema.get("enum")


def _tightened(old, new):
    for end in (*_LOWER_ENDS, *_UPPER_ENDS):
        sign = 1 if end in _LOWER_ENDS else -1
        if end in new and (end not in old or sign * new[end] > sign * old[end]):
            yield f" has a stricter {end}"
    if new.get("pattern") not in (None, old.get("pattern")):
        yield " has another pattern"
