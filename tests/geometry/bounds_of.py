"""Prints the bounds that Tidy3D's client gives each geometry of a JSON list."""

import json
import sys

import tidy3d as td

shapes = [getattr(td, fields["type"]).model_validate(fields) for fields in json.loads(sys.argv[1])]
print(json.dumps([[float(end) for corner in shape.bounds for end in corner] for shape in shapes]))
