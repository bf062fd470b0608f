"""Prints how far the measured values lie from the CMM's: compare.py CMM.csv RESULTS.jsonl"""
import collections
import csv
import json
import pathlib
import sys

with open(sys.argv[1], newline="", encoding="utf-8") as table:
    cmm = {int(row["id"]): row for row in csv.DictReader(table)}
held = collections.defaultdict(list)
print("\nWasher  Characteristic   Ours - CMM, um  U, um")
for line in pathlib.Path(sys.argv[2]).read_text(encoding="utf-8").splitlines():
    result = json.loads(line)
    washer = int(pathlib.Path(result["image"]).stem)
    for size in result["characteristics"]:
        true = float(cmm[washer][size["name"]])
        inside = size["interval"][0] <= true <= size["interval"][1]
        held[size["name"]].append(inside)
        print(f"{washer:6}  {size['name']:15}  {1000 * (size['value'] - true):+14.1f}"
              f"  {1000 * size['U']:5.1f}{'' if inside else '  outside'}")
for name, answers in held.items():
    print(f"{name}: {sum(answers)} of {len(answers)} inside the interval")
