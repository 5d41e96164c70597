"""The routes for a die's drawing or hole table. Its tab is the die workbench."""

from fastapi import APIRouter

from advisor.web.routes import add_upload_routes
from advisor.workflows import die

router = APIRouter()
add_upload_routes(router, "die", die.run, die.FIELDS, "xlsx", "dxf")
