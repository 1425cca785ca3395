"""The process of one Python trial: trial.py MODULE FUNCTION JSON_ARGUMENTS."""

import importlib
import json
import os
import sys

from threadpoolctl import threadpool_info, threadpool_limits

module, name, arguments = sys.argv[1:]
function = getattr(importlib.import_module(module), name)
with threadpool_limits(int(os.environ["ULMUS_THREADS"])):
    result = function(*json.loads(arguments))
cores = {pool["architecture"] for pool in threadpool_info() if pool.get("architecture")}
print(json.dumps({"core": ", ".join(sorted(cores)), **result}))
