"""The routes for an order list. Its tab is the list workbench."""

from fastapi import APIRouter

from advisor.model.fields import LIST_FIELDS
from advisor.web.routes import add_upload_routes
from advisor.workflows import order

router = APIRouter()
add_upload_routes(router, "order", order.run, LIST_FIELDS, "xlsx", "csv")
