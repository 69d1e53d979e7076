from http.client import HTTPConnection


def status(server, path, *, token=False):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=120)
    try:
        connection.request("GET", f"/{path}" + f"?token={server.token}" * token)
        return connection.getresponse().status
    finally:
        connection.close()


def listens_on(server):
    return {each.laddr.ip for each in server.process.net_connections() if each.status == "LISTEN"}
