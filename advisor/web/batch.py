"""The routes for a job sheet. Its tab is the list workbench."""

from fastapi import APIRouter

from advisor.model.fields import LIST_FIELDS
from advisor.web.routes import add_upload_routes
from advisor.workflows import batch

router = APIRouter()
add_upload_routes(router, "batch", batch.run, LIST_FIELDS, "xlsx", "csv")
