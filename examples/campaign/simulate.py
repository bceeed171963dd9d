"""Writes reports.csv, a simulated vaccination campaign as weekly extractions of late claims show it, and the tutorial's part."""
import csv
import random
from datetime import date, timedelta
from pathlib import Path

HERE = Path(__file__).parent
START = date.fromisocalendar(2025, 2, 1)
WINDOW, EXTRACTIONS = range(1, 43), 20
UPTAKE = [1, 2, 4, 6, 7, 6, 5, 3, 2, 1]
DOSES_PER_UPTAKE = {"12-29": 20_000, "30-64": 36_000, "65+": 24_000}
TRUE_RR = {("myocarditis", "12-29"): 5}

random.seed(1)
rates = {(row["outcome"], row["stratum"]): float(row["rate"]) for row in csv.DictReader(open(HERE / "rates.csv"))}
studies = {row["study"]: row["outcome"] for row in csv.DictReader(open(HERE / "studies.csv"))}


def poisson(mean):
    count, time = 0, random.expovariate(1)
    while time < mean:
        count, time = count + 1, time + random.expovariate(1)
    return count


def delay():
    """A fifth of the claims come on the day, and the rest evenly over two weeks."""
    return 0 if random.random() < 0.2 else random.randint(1, 14)


rows = []
for study, outcome in studies.items():
    for week, uptake in enumerate(UPTAKE):
        for stratum, per_uptake in DOSES_PER_UPTAKE.items():
            doses = uptake * per_uptake
            mean = doses * len(WINDOW) / 365.25 * rates[outcome, stratum] / 100_000 * TRUE_RR.get((study, stratum), 1)
            on_record = [7 * week + random.randrange(7) + random.choice(WINDOW) + delay() for _ in range(poisson(mean))]
            for last_day in range(7 * week + 6, 7 * EXTRACTIONS, 7):
                observed = sum(day <= last_day for day in on_record)
                rows.append([START + timedelta(last_day), study, f"2025-W{week + 2:02}", stratum, doses, observed])


def write(name, some):
    with open(HERE / name, "w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerows([["extracted_at", "study", "period", "stratum", "doses", "observed"], *sorted(some)])


def weeks(first, last):
    return [row.copy() for row in rows if row[1] == "myocarditis" and first <= (row[0] - START).days // 7 + 1 <= last]


write("reports.csv", rows)
write("weeks-1-5.csv", weeks(1, 5))
write("week-6.csv", weeks(6, 6))
write("weeks-7-8.csv", weeks(7, 8))
mistyped = weeks(6, 6)
next(row for row in mistyped if row[-1] == 1)[-1] = 11
write("week-6-typo.csv", mistyped)
