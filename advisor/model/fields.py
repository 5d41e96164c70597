"""The names of a job's fields. Each is a flag, a column, a form field and a `Job` field."""

JOB_FIELDS = (
    "id",
    "material",
    "temper",
    "shear",
    "tensile",
    "thickness",
    "hole",
    "shape",
    "radius",
    "shots",
    "guided",
    "ejector",
    "steel",
    "style",
    "shank",
    "max_shank",
    "length",
    "min_length",
    "tip_length",
    "plate",
    "located_by",
    "safety",
    "safety_on",
    "tip_first",
    "allowed_stress",
    "clearance",
    "quantity",
    "production",
    "wear_life",
)
LENGTH_FIELDS = ("thickness", "radius", "shank", "max_shank", "length", "min_length", "tip_length", "plate")
STRENGTH_FIELDS = ("shear", "tensile", "allowed_stress")
COUNT_FIELDS = ("shots", "quantity", "production", "wear_life")
YES_NO_FIELDS = ("guided", "ejector", "tip_first")
