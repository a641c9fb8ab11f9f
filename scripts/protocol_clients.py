"""Orders from `example-protocols` with other people's clients, and reads each failure into one shape."""

import base64
import json
import sys
from dataclasses import dataclass
from typing import Any

import gql
import grpc
import requests
from google.api_core import exceptions
from google.protobuf import json_format
from google.rpc import code_pb2, error_details_pb2, status_pb2
from gql.transport.exceptions import TransportQueryError
from gql.transport.requests import RequestsHTTPTransport
from grpc_status import rpc_status

from example_service import ROOT

Json = dict[str, Any]
TIMEOUT = 60
MUTATION = "mutation($order: Order!) { placeOrder(order: $order) { cents } }"

sys.path.append(str(ROOT / "examples" / "protocols"))
messages, services = grpc.protos_and_services("shop.proto")


@dataclass(frozen=True)
class Failure:
    """What a client has made of a failure."""

    code: str
    text: str
    params: dict[str, str]
    # Each has its field and its text.
    violations: list[tuple[str, str]]
    omitted_violations: int
    request_id: str
    # Everything that was received.
    raw: str
    # gRPC has no HTTP status, and GraphQL none of the rest.
    http_status: int | None = None
    grpc_code: str | None = None
    reason: str | None = None
    domain: str | None = None
    language: str | None = None
    source_text: str | None = None


def detail(status: status_pb2.Status, kind: Any) -> Any:
    """The status's detail of one kind, or an empty one."""
    found = kind()
    for packed in status.details:
        if packed.Is(kind.DESCRIPTOR):
            packed.Unpack(found)
    return found


def from_status(status: status_pb2.Status, raw: str, http_status: int | None = None) -> Failure:
    info = detail(status, error_details_pb2.ErrorInfo)
    localized = detail(status, error_details_pb2.LocalizedMessage)
    violations = detail(status, error_details_pb2.BadRequest).field_violations
    return Failure(
        code=info.metadata["error-code"],
        text=localized.message,
        params={name: value for name, value in info.metadata.items() if not name.startswith("error-")},
        violations=[(violation.field, violation.localized_message.message) for violation in violations],
        omitted_violations=int(info.metadata.get("error-omitted-violations", "0")),
        request_id=detail(status, error_details_pb2.RequestInfo).request_id,
        raw=raw,
        http_status=http_status,
        grpc_code=code_pb2.Code.Name(status.code),
        reason=info.reason,
        domain=info.domain,
        language=localized.locale,
        source_text=status.message,
    )


def by_rest(url: str, order: Json, headers: dict[str, str]) -> int | Failure:
    """The price or the failure, through google-api-core."""
    response = requests.post(url, json=order, headers=headers, timeout=TIMEOUT)
    if response.ok:
        return int(response.json()["cents"])
    error = exceptions.from_http_response(response)
    body = response.json()["error"]
    # protobuf refuses a detail with a member that Google's definition lacks.
    members = {"code": code_pb2.Code.Value(body["status"]), "message": body["message"], "details": error.details}
    status = json_format.ParseDict(members, status_pb2.Status())
    info = detail(status, error_details_pb2.ErrorInfo)
    if (error.reason, error.domain, error.metadata) != (info.reason, info.domain, dict(info.metadata)):
        sys.exit(f"google-api-core did not find the ErrorInfo in {response.text}")
    return from_status(status, f"{response.headers} {response.text}", error.code)


def by_grpc(address: str, order: Json, headers: dict[str, str]) -> int | Failure:
    """The price or the failure, through grpcio-status."""
    # By default, trailers between 8 and 16 KiB are refused only now and then.
    options = [("grpc.max_metadata_size", 8192), ("grpc.absolute_max_metadata_size", 8192)]
    with grpc.insecure_channel(address, options) as channel:
        request = json_format.ParseDict(order, messages.Order())
        try:
            receipt = services.ShopStub(channel).PlaceOrder(request, metadata=list(headers.items()), timeout=TIMEOUT)
            return int(receipt.cents)
        except grpc.RpcError as error:
            status = rpc_status.from_call(error)
            if status is None:
                sys.exit(f"the call failed with no status of ours: {error}")
            return from_status(status, f"{error.details()} {error.initial_metadata()} {error.trailing_metadata()}")


def by_grpc_web(url: str, order: Json, headers: dict[str, str]) -> int | Failure:
    """The price or the failure, over HTTP/1.1 as a browser sends it."""
    message = json_format.ParseDict(order, messages.Order()).SerializeToString()
    frame = b"\0" + len(message).to_bytes(4, "big") + message
    headers = {**headers, "content-type": "application/grpc-web+proto"}
    response = requests.post(url, data=frame, headers=headers, timeout=TIMEOUT)
    details = response.headers.get("grpc-status-details-bin")
    if details is None:
        length = int.from_bytes(response.content[1:5], "big")
        return int(messages.Receipt.FromString(response.content[5 : 5 + length]).cents)
    return from_status(status_pb2.Status.FromString(base64.b64decode(details + "==")), str(response.headers))


def by_graphql(url: str, order: Json, headers: dict[str, str]) -> int | Failure:
    """The price or the failure, through gql."""
    transport = RequestsHTTPTransport(url, headers=headers, timeout=TIMEOUT)
    request = gql.GraphQLRequest(MUTATION, variable_values={"order": order})
    try:
        return int(gql.Client(transport=transport).execute(request)["placeOrder"]["cents"])
    except TransportQueryError as failure:
        [error] = failure.errors or []
        if error["path"] != ["placeOrder"] or not error["locations"]:
            sys.exit(f"the error has lost its place: {error}")
        members = error["extensions"]
        return Failure(
            code=members["code"],
            text=error["message"],
            params={name: str(value) for name, value in members.get("params", {}).items()},
            violations=[(violation["field"], violation["message"]) for violation in members.get("violations", [])],
            omitted_violations=members.get("omitted_violations", 0),
            request_id=members["request_id"],
            raw=f"{transport.response_headers} {json.dumps([error, failure.data, failure.extensions])}",
            http_status=members["status"],
        )
