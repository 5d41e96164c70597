"""The materials, which a form suggests while one is typed."""

from fastapi import APIRouter

from advisor.web.routes import add_routes
from advisor.workflows import listings

router = APIRouter()
add_routes(router, "materials", listings.materials, ["text"])
