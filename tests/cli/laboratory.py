"""The files of a laboratory: registers, schedules, and its makers' limits and schemas."""

import json

import jsonschema


def atom_file(misca, places):
    atoms = [{"name": f"q{i}", "x": x, "y": y} for i, (x, y) in enumerate(places)]
    (misca.folder / "atoms.json").write_text(json.dumps({"register": atoms}))
    return "--graph atoms.json --radius 5"


def compiled(misca, arguments):
    """The row of `misca rydberg`, and its schedule."""
    row = misca.row(f"rydberg {arguments} --write schedule.json --overwrite")
    return row, misca.read_json("schedule.json")


def aquila(shared, number=float):
    return json.loads((shared / "rydberg/aquila_capabilities.json").read_text(),
                      parse_float=number)["capabilities"]


def pulser_validator(shared, name):
    # Later versions of jsonschema look for a relative reference under the root.
    schemas = {root + path.name: json.loads(path.read_text()) for root in ("", "/")
               for path in (shared / "rydberg").glob("*-schema.json")}
    schema = schemas[f"{name}-schema.json"]
    return jsonschema.Draft7Validator(schema, jsonschema.RefResolver("", schema, schemas))
