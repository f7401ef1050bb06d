"""A real Redis that speaks only TLS, with a certificate for `localhost` from a private authority."""

import sys
from urllib.parse import quote

import pytest

from tests.system.masts import mast_file
from tests.system.processes import Process, environment, free_port, program, run

CONNECT = "from windsite.celery import app; app.connection_for_{}().ensure_connection(max_retries=0)"


@pytest.fixture(scope="module")
def tls(tmp_path_factory):
    """Its port, and the query that names its authority."""
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    new = [program("openssl", install="openssl"), "req", "-x509", "-nodes", "-newkey", "ec", "-days", "2"]
    new += ["-pkeyopt", "ec_paramgen_curve:prime256v1"]
    authority = "-subj /CN=Authority -keyout ca.key -out ca.pem -addext keyUsage=critical,keyCertSign"
    own = "-subj /CN=Redis -keyout redis.key -out redis.pem -CA ca.pem -CAkey ca.key"
    own += " -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE"
    for options in (authority, own):
        run([*new, *options.split()], cwd=folder)
    options = f"--bind 127.0.0.1 --port 0 --tls-port {port} --tls-cert-file redis.pem --tls-key-file redis.key"
    command = [program("redis-server", install="redis-server"), *options.split(), "--tls-auth-clients", "no"]
    redis = Process(command, folder / "redis.log", cwd=folder)
    try:
        redis.wait_for(lambda: "Ready to accept" in redis.output, "Redis to start")
        yield port, f"ssl_ca_certs={quote(str(folder / 'ca.pem'))}"
    finally:
        redis.kill()


@pytest.mark.parametrize(
    ("address", "use", "cause"),
    [
        ("localhost:{port}/0", "write", "CERTIFICATE_VERIFY_FAILED"),
        ("localhost:{port}/0", "read", "CERTIFICATE_VERIFY_FAILED"),
        ("127.0.0.1:{port}/0?{authority}", "write", "mismatch"),
    ],
)
def test_an_unknown_authority_or_another_name_is_refused(tls, tmp_path, address, use, cause):
    url = f"rediss://{address.format(port=tls[0], authority=tls[1])}"
    env = environment(REDIS_URL=url, WINDSITE_DATA_DIR=tmp_path, DJANGO_SETTINGS_MODULE="windsite.settings")
    assert cause in run([sys.executable, "-c", CONNECT.format(use)], check=False, env=env).stderr


def test_with_the_authority_an_upload_goes_through_and_without_it_the_log_says_why_not(tls, new_server):
    url = f"rediss://localhost:{tls[0]}/0"
    server = new_server(REDIS_URL=f"{url}?{tls[1]}", WINDSITE_WORKER_PROCESSES=1).start("--no-workers")
    api = server.api()
    upload = api.upload(api.new_tower(), mast_file())
    doubter = Process(["windsite", "worker"], server.folder / "doubter.log", env=server.env | {"REDIS_URL": url})
    worker = Process(["windsite", "worker"], server.folder / "worker.log", env=server.env)
    try:
        doubter.wait_for(lambda: "CERTIFICATE_VERIFY_FAILED" in doubter.output, "the cause in the log")
        api.finished(upload)
    finally:
        doubter.kill()
        worker.kill()
