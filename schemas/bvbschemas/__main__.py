"""Write the JSON Schemas: `python -m bvbschemas FOLDER`."""

import json
import sys
from pathlib import Path

from bvbschemas import Report, Sheet
from bvbschemas.files import write_atomically


def json_schemas() -> dict[str, str]:
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {
        f"{name}.schema.json": json.dumps(dialect | model.model_json_schema(mode="serialization"), indent=2) + "\n"
        for name, model in (("sheet", Sheet), ("report", Report))
    }


if __name__ == "__main__":
    for file, schema in json_schemas().items():
        write_atomically(Path(*sys.argv[1:2], file), schema.encode())
