"""A job's request and result, and the result's views."""

from fastapi import APIRouter, Response

from highbay.jobs import queries
from highbay_service.context import Caller
from highbay_service.errors import documented
from highbay_service.openapi import answers

router = APIRouter(prefix="/v1/jobs", tags=["Results"], responses=documented(404))


@router.get("/{job_id}/request", responses={200: answers("JobRequest")})
async def get_request(job_id: str, caller: Caller) -> Response:
    """The request with its defaults and seed filled in. Posting it repeats the run."""
    return Response(await caller.stored(queries.get_request, job_id), media_type="application/json")


@router.get("/{job_id}/result", responses={200: answers("Result")} | documented(409))
async def get_result(job_id: str, caller: Caller) -> Response:
    """The result, or the best so far with `"final": false`."""
    return Response(await caller.stored(queries.get_result, job_id), media_type="application/json")
