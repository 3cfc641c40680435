import socket

import pytest

from tests.support.web import Client, trainee


@pytest.mark.parametrize("mode", ["server", "classroom"])
@pytest.mark.parametrize(
    ("headers", "code"),
    [
        ({"Host": "fremd.example"}, "foreign-host"),
        ({"Host": "127.0.0.1.fremd.example:{port}"}, "foreign-host"),
        ({"Host": "127.0.0.1:1"}, "foreign-host"),
        ({"Origin": "https://fremd.example"}, "foreign-origin"),
        ({"Origin": "http://127.0.0.1:1"}, "foreign-origin"),
        ({"Origin": "null"}, "foreign-origin"),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "no-cors"}, "foreign-origin"),
    ],
)
def test_other_sites_are_refused(request, mode, headers, code):
    server = request.getfixturevalue(mode)
    headers = {key: text.format(port=server.parts.addresses.port) for key, text in headers.items()}
    client = Client(server)
    if "Host" in headers:
        # The certificate is checked against the address, which is still loopback.
        assert client.get("/beitreten").ok
    for method, address in (("GET", "/beitreten"), ("POST", "/api/session/trainee")):
        response = client.request(method, address, headers=headers, json={"name": "Anna"})
        assert (response.status_code, response.json()["code"]) == (403, code)
    assert server.parts.site.store.trainees() == []


def test_a_link_from_elsewhere_opens_a_page_but_not_the_api(server):
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"}
    page = Client(server).get("/beitreten", headers=link)
    assert page.ok
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    assert Client(server).get("/api/export/results.csv", headers=link).status_code == 403


def test_our_own_origin_and_localhost_are_taken(server):
    host = f"localhost:{server.parts.addresses.port}"
    headers = {"Host": host, "Origin": f"http://{host}"}
    assert Client(server).ok("POST", "/api/session/trainee", {"name": "A"}, headers=headers)["name"]


def test_without_a_classroom_it_listens_on_loopback_alone(server):
    assert server._socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    ("request_line", "limit"),
    [("PUT /api/fleet", "20 MB"), ("POST /api/hear", "12 MB"), ("POST /api/lessons", "100 kB")],
)
def test_too_large_an_upload_is_refused_before_it_is_sent(server, request_line, limit):
    port = server.parts.addresses.port
    with socket.create_connection(("127.0.0.1", port), 30) as connection:
        head = f"{request_line} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nConnection: close\r\n"
        connection.sendall(f"{head}Content-Length: {10**10}\r\n\r\n".encode())
        answer = connection.makefile(encoding="utf-8").read()
    assert answer.startswith("HTTP/1.1 413")
    assert limit in answer


def test_an_upload_of_unknown_length_stops_at_the_limit(server):
    response = Client(server).post("/api/console/lines", data=iter([b"x" * 100_001]))
    assert response.status_code == 413


@pytest.mark.parametrize(
    "body",
    [b"", b"{", b"[]", b'{"parts": 5}', b"\xff\xfe", b"[" * 50_000, b'{"%b": 1}' % (b"x" * 9000)],
)
def test_a_faulty_body_gets_a_short_message(server, body):
    response = trainee(server).post("/api/runs", data=body)
    assert (response.status_code, response.json()["code"]) == (422, "bad-request")
    assert len(response.text) < 400


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/api/nichts", 404),
        ("/nichts", 404),
        ("/static/..%2fapp.py", 404),
        ("/api/runs/%00", 404),
        ("/api/class?lesson=x", 422),
        (f"/druck/arbeitsblatt?lesson={10**30}", 404),
        ("/druck/karten?parts=%5B", 422),
        ('/druck/karten?parts=[{"drill":"../../x"}]', 404),
        ("/api/tables/XY", 400),
        ("/api/say?text=", 400),
        ("/api/say?text=Florian+Kassel+1-46-1&speed=nan", 400),
        ("/nachschlagen?text=" + "x" * 17_000, 400),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_faulty_address_gets_a_german_message(server, address, status):
    response = trainee(server).get(address)
    assert response.status_code == status
    assert "Das geht nicht" in response.text or response.json()["message"]
