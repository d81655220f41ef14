"""Holds the Docker files to their promises, and runs their commands as local processes."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

from highbay.settings import Settings
from tests.stack.installation import Installation
from tests.stack.processes import eventually
from tests.stack.requests import brief

ROOT = Path(__file__).parents[2]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
# With nothing set, as a newcomer runs it.
DEFAULTS = re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", (ROOT / "docker-compose.yml").read_text())
SERVICES = yaml.safe_load(DEFAULTS)["services"]


def test_only_the_api_is_published_and_on_loopback():
    published = {name: s["ports"] for name, s in SERVICES.items() if "ports" in s}
    assert published == {"api": ["127.0.0.1:8000:8000"]}


def test_every_lasting_service_is_checked_restarted_and_scalable():
    for name, service in SERVICES.items():
        assert "container_name" not in service
        if name != "migrate":
            assert {"healthcheck", "restart", "stop_grace_period"} <= set(service), name


def test_every_setting_reaches_the_containers_and_none_holds_a_secret():
    environment = SERVICES["api"]["environment"]
    settings = {f"HIGHBAY_{name.upper()}" for name in Settings.model_fields}
    assert set(environment) == settings - {"HIGHBAY_DATA_DIR"}
    assert environment["HIGHBAY_WEBHOOK_SECRET"] is None
    assert "PASSWORD" not in DEFAULTS + DOCKERFILE
    assert SERVICES["postgres"]["network_mode"] == "none"


def test_what_the_image_copies_is_a_whole_wheel(tmp_path):
    assert re.findall(r"^USER (\S+)", DOCKERFILE, re.M) == ["10001"]
    let_in = (ROOT / ".dockerignore").read_text().split()
    for sources in re.findall(r"^COPY (?!--from)(.+) \S+$", DOCKERFILE, re.M):
        for source in sources.split():
            assert f"!{source}" in let_in
            copy = shutil.copytree if (ROOT / source).is_dir() else shutil.copy
            copy(ROOT / source, tmp_path / source)
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel"]
    subprocess.run(build, cwd=tmp_path, check=True, capture_output=True)
    shutil.unpack_archive(next(tmp_path.glob("dist/*.whl")), tmp_path / "site", "zip")

    packages = [ROOT / "highbay", *ROOT.glob("*/highbay_*")]
    shipped = {path.relative_to(tmp_path / "site") for path in (tmp_path / "site").rglob("*")}
    for package in packages:
        files = (path for path in package.rglob("*.*") if "__pycache__" not in path.parts)
        assert {path.relative_to(package.parent) for path in files} <= shipped


def test_the_compose_commands_and_settings_make_a_working_service(
    tmp_path, postgres, postgres_url, redis
):
    with Installation(tmp_path) as site:
        # What Docker itself would provide: the socket's volume, a host name and a port of its own.
        database = f"{postgres_url.rpartition('/')[2]}?port={postgres.port}&host="
        here = {
            "highbay?host=/var/run/postgresql": database + str(postgres.socket_folder),
            "redis://redis:6379/0": redis.url,
            "0.0.0.0": "127.0.0.1",
            "8000": str(site.port),
        }

        def local(words):
            pattern = "|".join(map(re.escape, here))
            return [re.sub(pattern, lambda found: here[found[0]], word) for word in words]

        def healthy(name):
            _, program, *arguments = local(SERVICES[name]["healthcheck"]["test"])
            command = [Path(sys.executable).with_name(program), *arguments]
            environment = site.environment | {"no_proxy": "*"}
            return subprocess.run(command, env=environment, capture_output=True).returncode == 0

        given = {k: v for k, v in SERVICES["api"]["environment"].items() if v is not None}
        site.environment |= dict(zip(given, local(given.values()), strict=True))
        lasting = ("api", "worker-quick", "worker-long")

        assert site.run(*SERVICES["migrate"]["command"][1:]).returncode == 0
        assert not healthy("worker-long")
        started = [site.start(*local(SERVICES[name]["command"][1:])) for name in lasting]
        site.await_workers(quick=1, long=1)
        assert all(eventually(lambda name=name: healthy(name)) for name in lasting)

        assert site.http.post("/v1/jobs", json=brief()).status_code == 401
        key = site.run("keys", "create", "my-site").stdout
        site.http.headers["Authorization"] = f"Bearer {key.removesuffix(chr(10))}"
        assert site.ended(site.submit(brief()))["status"] == "succeeded"
        key_id, tenant, *_ = site.run("keys", "list").stdout.split()
        assert (tenant, site.run("keys", "revoke", key_id).returncode) == ("my-site", 0)
        assert site.http.get("/v1/jobs").status_code == 401

        assert [process.stop() for process in started] == [0, 0, 0]
        assert key.strip() not in "".join(process.output for process in started)
