"""What every model has in common: frozen, closed to unknown fields, exact decimals."""

from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer

SCHEMA_VERSION = 2


def plain(number: Decimal) -> str:
    """A decimal with no exponent and no trailing zeros."""
    text = format(number, "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


Exact = Annotated[Decimal, Field(allow_inf_nan=False), PlainSerializer(plain, return_type=str, when_used="json")]


def optional(default: Any = None) -> Any:
    """A field that is left out of the JSON while it holds its default."""
    return Field(default=default, exclude_if=lambda value: value == default)


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
