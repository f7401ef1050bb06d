import hashlib
import stat

import pytest

from tests.system.masts import MEAN_SPEED_MS, mast_file
from tests.system.processes import free_port
from tests.system.servers import Api

PASSWORD = "gusty-ridge-at-dawn"


def test_the_first_link_makes_the_owner_once_and_a_restart_keeps_her_signed_in(new_server):
    server = new_server(blank=True).start()
    link, owner, key = server.setup_link, server.visitor(), server.data / "secret-key"
    assert f"Windsite is at {server.address}/" in server.process.output
    assert link.startswith(f"{server.address}/setup/")
    assert server.sql("SELECT * FROM accounts_user") == []

    owner.submit(link, username="olive", password1=PASSWORD, password2=PASSWORD, workspace="Wind team")
    assert "olive, owner" in owner.get("/sites/").text
    assert server.visitor().get(link).status_code == 404

    secret = key.read_text()
    assert (len(secret) >= 50, stat.S_IMODE(key.stat().st_mode)) == (True, 0o600)
    assert server.process.stop() == 0
    server.start()
    assert key.read_text() == secret
    assert "olive, owner" in owner.get("/sites/").text
    assert server.setup_link is None


def test_debug_is_off(server):
    assert (
        server.windsite("shell", "-v0", "-c", "from django.conf import settings as s; print(s.DEBUG)").stdout
        == "False\n"
    )
    missing = server.visitor().get("/no-such-page/")
    assert (missing.status_code, "URLconf" in missing.text) == (404, False)


def test_a_request_for_another_host_name_is_refused(server):
    assert server.visitor().get("/sign-in/", headers={"Host": "other.example"}).status_code == 400


def test_the_last_line_of_adduser_is_a_token_that_can_upload(server):
    printed = server.windsite("adduser", "carl", "--workspace", "Masts", "--role", "consultant", "--token").stdout
    api = Api(server.address, printed.splitlines()[-1])
    tower = api.new_tower()
    api.finished(api.upload(tower, mast_file()))
    assert api.read(f"towers/{tower['id']}/analyses/summary/")["mean_speed_ms"] == pytest.approx(MEAN_SPEED_MS)
    assert server.visitor().get("/api/v1/towers/").status_code == 401


def test_a_second_server_is_told_that_the_folder_or_the_port_is_taken(server, new_server):
    assert "Another Windsite server is using" in server.windsite("serve", "--port", 0, check=False).stderr
    assert (
        "Choose another --host or --port" in new_server().windsite("serve", "--port", server.port, check=False).stderr
    )


def test_the_demo_loads_unlike_sites_through_uploads(new_server):
    api = new_server(blank=True).start("--demo").api(role="viewer", workspace="Demo")
    assert api.read("sites/", status="primary")["count"], "The link came before the demo's last step."
    uploads = [api.finished(upload) for upload in api.read("uploads/")["results"]]
    for upload in uploads:
        assert hashlib.sha256(api.get(f"{upload['url']}original/").content).hexdigest() == upload["sha256"]

    speeds = [site["wind"]["mean_speed_ms"] for site in api.read("site-summaries/")["results"] if site["wind"]]
    assert len(uploads) >= len(speeds) >= 3
    assert max(speeds) - min(speeds) > 2
    roses = [api.read(f"towers/{upload['tower']}/analyses/rose/")["sectors"] for upload in uploads]
    assert len({max(rose, key=lambda sector: sector["share"])["direction_deg"] for rose in roses}) >= 3

    leader = api.read("site-summaries/", ordering="rank")["results"][0]
    assert (leader["status"], leader["energy"]["basis"], leader["energy"]["out_of_date"]) == (
        "primary",
        "long-term",
        False,
    )


def test_behind_an_https_proxy_cookies_are_secure_and_a_lock_out_holds_for_one_visitor(new_server):
    public = "https://wind.example"
    server = new_server(WINDSITE_URL=public, WINDSITE_TRUSTED_PROXY="127.0.0.1")
    server.port = free_port()
    server.start()
    assert server.setup_link.startswith(f"{public}/setup/")
    account = server.account()

    def sign_in(password, address):
        proxy = server.visitor()
        proxy.headers.update({"Host": "wind.example", "Origin": public, "X-Forwarded-For": address})
        token = proxy.get("/sign-in/").cookies["csrftoken"]
        form = {"username": account.name, "password": password, "csrfmiddlewaretoken": token}
        return proxy.post("/sign-in/", data=form, headers={"Cookie": f"csrftoken={token}"}, allow_redirects=False)

    assert [sign_in("wrong", "192.0.2.1").status_code for _ in range(6)][-1] == 429
    welcome = sign_in(account.password, "192.0.2.2")
    assert welcome.status_code == 302
    assert {cookie.name for cookie in welcome.cookies if cookie.secure} == {"csrftoken", "sessionid"}
    assert welcome.headers["Strict-Transport-Security"] == "max-age=31536000"
    # As the container's health check asks: on loopback, in plain HTTP and with no proxy.
    assert server.visitor().get("/api/v1/health/", allow_redirects=False).status_code == 200
