"""notices.py FOLDER PACKAGES copies the licences of the .NET runtime and of ICU, which only an archive carries."""
import json
import sys
from pathlib import Path

folder, packages = map(Path, sys.argv[1:])
libraries = json.loads((folder / "sequential.deps.json").read_text())["libraries"]
with open(folder / "THIRD-PARTY-NOTICES-Runtime", "wb") as notices:
    for library in libraries:
        if library.startswith(("runtimepack.", "Microsoft.ICU.")):
            name = library.removeprefix("runtimepack.")
            files = [file for file in (packages / name.lower()).iterdir() if file.name.upper().startswith(("LICENSE", "THIRD"))]
            if not files:
                sys.exit(f"{name} has no licence file.")
            for file in sorted(files):
                notices.write(f"==== {name}: {file.name}\n\n".encode() + file.read_bytes() + b"\n\n")
