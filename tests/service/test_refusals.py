import gzip
import json
import tracemalloc

import pytest

from tests.stack.requests import brief

GOOD = json.dumps(brief())
CAPACITY = '"min_capacity": 15000'


def changed(*path, to):
    request = place = brief()
    for part in path[:-1]:
        place = place[part]
    place[path[-1]] = to
    return json.dumps(request)


def refused(api, status, content, **headers):
    before = api.get("/v1/jobs").json()
    response = api.post("/v1/jobs", content=content, headers=headers)
    assert response.status_code == status
    assert response.headers["content-type"] == "application/problem+json"
    assert api.get("/v1/jobs").json() == before
    return response.json()


BAD = {
    "negative speed": (
        changed("input", "bounds", "lift_speed_mps", "min", to=-1),
        *("/input/bounds/lift_speed_mps/min", "got -1"),
    ),
    "min above max": (
        changed("input", "bounds", "tiers", to={"min": 9, "max": 3}),
        *("/input/bounds/tiers", "9"),
    ),
    "nan": (changed("input", "cell", "width_m", to=float("nan")), "/input/cell/width_m", "finite"),
    "overflow": (GOOD.replace(CAPACITY, '"min_capacity": 1e999'), "/input/min_capacity", "Inf"),
    "endless digits": (GOOD.replace(CAPACITY, CAPACITY + "0" * 9000), "/input/min_capacity", "Inf"),
    "misspelt": (
        GOOD.replace("min_capacity", "min_capasity"),
        "/input/min_capasity",
        "min_capacity",
    ),
    "quoted number": (changed("seed", to="7"), "/seed", "without quotes"),
    "nul": (changed("name", to="a\0b"), "/name", "NUL"),
    "nul in a key": (changed("labels", to={"a\0": "b"}), "/labels/a\\u0000", "got"),
    "lone surrogate": (changed("name", to="\ud800"), "/name", "surrogate"),
    "surrogate as a field": (changed("\udfff", to=1), "", "surrogate"),
    "problem": (changed("problem", to="shuttle-design"), "/problem", "shuttle-carrier-design"),
    "algorithm": (changed("algorithm", "name", to="tabu"), "/algorithm/name", "nsga2"),
    "population": (
        changed("algorithm", "population", to=10_001),
        "/algorithm/population",
        "10,000",
    ),
    "time limit": (changed("time_limit_s", to=3601), "/time_limit_s", "HIGHBAY_MAX_TIME_LIMIT_S"),
    "webhook": (changed("webhook_url", to="http://wms.test/"), "/webhook_url", "ALLOWED_HOSTS"),
    "broken": ('{"problem": "a",\n "input": {,}}', "", "line 2, column 12"),
    "repeated field": ('{"seed": 1, "seed": 2}', "", "twice"),
    "deep": ("[" * 10_000 + "]" * 10_000, "", "32 deep"),
    "study": ('{"request": {}, "vary": {}}', "", "/v1/studies"),
    "label": (changed("labels", to={"a:b": "c"}), "/labels/a:b", "colon"),
    "wide": (json.dumps(dict.fromkeys(range(5000))), "", "5,000 fields"),
    "empty": ("", "", "empty"),
    "not an object": ("[]", "", "Must be an object"),
    "not text": (b'{"name": "\xff\xfe\xfd"}', "", "UTF-8"),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_input_is_refused_at_its_place_and_leaves_no_job(shared_api, name):
    content, pointer, words = BAD[name]
    refusal = refused(shared_api, 422, content, **{"Idempotency-Key": name})
    assert refusal["code"] == "invalid_input"
    assert any(e["pointer"] == pointer and words in e["detail"] for e in refusal["errors"]), refusal


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_json_is_read_in_any_unicode_encoding(shared_api, encoding):
    content = json.dumps(brief(name="Lager Süd 仓库"), ensure_ascii=False).encode(encoding)
    assert shared_api.post("/v1/jobs", content=content).json()["name"] == "Lager Süd 仓库"


def test_a_gzip_body_is_read_and_a_broken_one_refused(shared_api):
    zipped, header = gzip.compress(GOOD.encode()), {"Content-Encoding": "gzip"}
    assert shared_api.post("/v1/jobs", content=zipped, headers=header).status_code == 202
    assert "gzip" in refused(shared_api, 422, zipped[:-9], **header)["detail"]
    assert refused(shared_api, 415, GOOD, **{"Content-Encoding": "br"})


@pytest.mark.parametrize("how", ["declared", "chunked", "gzip"])
def test_a_body_past_the_limit_is_refused_without_being_held(shared_api, how):
    chunks, headers = [b" " * 2**20] * 100, {}
    if how == "declared":
        headers["Content-Length"] = str(100 * 2**20)
    if how == "gzip":
        chunks, headers["Content-Encoding"] = [gzip.compress(chunks[0])] * 100, "gzip"
    tracemalloc.start()
    try:
        refusal = refused(shared_api, 413, iter(chunks), **headers)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "HIGHBAY_MAX_BODY_BYTES" in refusal["detail"]
    assert peak < 32 * 2**20


@pytest.mark.parametrize(
    ("query", "pointer"),
    [
        ("limit=0", "/query/limit"),
        ("cursor=abc", "/query/cursor"),
        ("status=done", "/query/status"),
        ("label=wave", "/query/label"),
        ("label=a:%00", "/query/label"),
        ("problem=crane", "/query/problem"),
        ("study=%00", "/query/study"),
        ("status=queued&status=failed", "/query/status"),
        ("stauts=queued", "/query/stauts"),
    ],
)
def test_a_bad_filter_is_named(shared_api, query, pointer):
    response = shared_api.get(f"/v1/jobs?{query}")
    assert (response.status_code, response.json()["errors"][0]["pointer"]) == (422, pointer)


@pytest.mark.parametrize(
    ("method", "path", "status", "code"),
    [
        ("GET", "/v1/jobs/%00", 404, "not_found"),
        ("GET", "/v1/problems/nothing", 404, "not_found"),
        ("GET", "/v1/problems/shuttle-carrier-design/examples/nothing", 404, "not_found"),
        ("GET", "/v2/jobs", 404, "not_found"),
        ("PUT", "/v1/jobs", 405, "method_not_allowed"),
    ],
)
def test_every_refusal_has_the_same_shape(shared_api, method, path, status, code):
    response = shared_api.request(method, path)
    assert response.headers["content-type"] == "application/problem+json"
    assert (response.status_code, response.json()["code"]) == (status, code)


@pytest.mark.parametrize("field", ["stock", "order"])
def test_a_long_list_of_bad_rows_is_refused_at_its_first_and_cheaply(shared_api, field):
    request = shared_api.get("/v1/problems/retrieval-selection/examples/paper").json()
    good, bad = {"sku": "a", "quantity": 1}, dict.fromkeys("ABCDEFGH", 0)
    request["input"][field] = [good] * 450 + [bad] * 15_000
    body = json.dumps(request)
    tracemalloc.start()
    try:
        refusal = refused(shared_api, 422, body)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert refusal["errors"][0]["pointer"] == f"/input/{field}/450/sku"
    assert peak < 32 * 2**20


def test_a_wrong_method_is_told_all_the_right_ones(shared_api):
    assert shared_api.put("/v1/jobs").headers["allow"] == "GET, POST"
    assert shared_api.head("/healthz").status_code == 200
