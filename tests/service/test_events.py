from concurrent.futures import ThreadPoolExecutor

from tests.stack.requests import brief, endless, parse_events


def test_a_listener_hears_rising_progress_and_then_the_end(api):
    job_id = api.submit(endless(time_limit_s=0.5))
    with api.stream("GET", f"/v1/jobs/{job_id}/events") as stream, ThreadPoolExecutor() as pool:
        assert stream.headers["content-type"].startswith("text/event-stream")
        pool.submit(api.run, job_id)
        events = parse_events(stream.read().decode())

    assert [seq for seq, _, _ in events] == list(range(1, len(events) + 1))
    statuses = [data["status"] for _, name, data in events if name == "status"]
    assert (statuses, events[-1][1]) == (["queued", "running", "succeeded"], "status")
    points = [data for _, name, data in events if name == "progress"]
    fractions = [point["fraction"] for point in points]
    assert (fractions, fractions[-1]) == (sorted(fractions), 1)
    assert api.get(f"/v1/jobs/{job_id}/progress").json()["items"] == points
    later = api.get(f"/v1/jobs/{job_id}/progress", params={"after": points[0]["seq"]})
    assert later.json()["items"] == points[1:]


def test_a_listener_resumes_where_it_was(api):
    path = f"/v1/jobs/{api.solved(brief())}/events"
    everything = parse_events(api.get(path).text)
    assert parse_events(api.get(path, headers={"Last-Event-ID": "2"}).text) == everything[2:]
    assert api.get(path, headers={"Last-Event-ID": str(everything[-1][0])}).status_code == 204


def test_the_stream_of_a_deleted_job_closes(api):
    path = f"/v1/jobs/{api.submit(brief())}"
    with api.stream("GET", f"{path}/events") as stream:
        api.delete(path)
        assert len(parse_events(stream.read().decode())) == 1
