"""Writes extractions/: a simulated season as three sites send it, week by week.

Myocarditis is 25 times as likely in men aged 12 to 29 on days 2 to 5 after dose 2 of alpha. Nothing else has any effect.
"""
import csv
import random
import shutil
from collections import Counter
from datetime import date, timedelta
from itertools import product
from pathlib import Path

HERE = Path(__file__).parent
START = date(2025, 8, 31)
FIRST_WEEK = 36
DOSE_WEEKS = 6
RISK = range(1, 22)
CONTROL = range(43, 64)
RISK_WEEKS = DOSE_WEEKS + 3
SELF_WAITS = 9
LATE_SHARE = 0.1
SITES = {"North": 0.45, "South": 0.35, "West": 0.2}
STRATA = ["12-29 F", "12-29 M", "30+ F", "30+ M"]

# Each course's doses by stratum, and the share of them that is given in each week. Dose 2 follows dose 1 by three weeks.
COURSES = {
    ("alpha", "1"): ([600_000, 600_000, 900_000, 900_000], [0.3, 0.4, 0.3, 0, 0, 0]),
    ("alpha", "2"): ([570_000, 570_000, 860_000, 860_000], [0, 0, 0, 0.3, 0.4, 0.3]),
    ("beta", "all"): ([200_000, 200_000, 800_000, 800_000], [0.1, 0.2, 0.25, 0.2, 0.15, 0.1]),
}

random.seed(1)
with open(HERE / "rates.csv", encoding="utf-8") as table:
    rates = {(row["outcome"], row["stratum"]): float(row["rate"]) / 100_000 / 365.25 for row in csv.DictReader(table)}
outcomes = list(dict.fromkeys(outcome for outcome, _ in rates))
counts = Counter()


def poisson(mean):
    count, time = 0, random.expovariate(1)
    while time < mean:
        count, time = count + 1, time + random.expovariate(1)
    return count


def true_rr(course, outcome, stratum, day):
    return 25 if (course, outcome, stratum) == (("alpha", "2"), "myocarditis", "12-29 M") and 2 <= day <= 5 else 1


def simulate(site, course, stratum, dose_day):
    """Follows the people who get one dose on one day. Weeks count from 0."""
    totals, uptake = COURSES[course]
    week = dose_day // 7
    doses = round(totals[STRATA.index(stratum)] * SITES[site] * uptake[week] / 7)
    counts["doses", site, course, stratum, week] += doses
    for day in RISK:
        counts["person_days", site, course, stratum, (dose_day + day) // 7] += doses
    for outcome, day in product(outcomes, [*RISK, *CONTROL]):
        for _ in range(poisson(doses * rates[outcome, stratum] * true_rr(course, outcome, stratum, day))):
            key = site, course, outcome, stratum
            counts["cases" if day in RISK else "controls", *key, week] += 1
            if day in RISK:
                counts["late" if random.random() < LATE_SHARE else "prompt", *key, (dose_day + day) // 7] += 1
                counts["onsets", *key, week, day] += 1


def reports(site, now):
    """This week's risk days, last week's again with its late records, and the doses whose control windows have just passed."""
    for course, outcome, stratum in product(COURSES, outcomes, STRATA):
        key = site, course, outcome, stratum
        for week in range(max(now - 1, 0), min(now + 1, RISK_WEEKS)):
            observed = counts["prompt", *key, week] + (counts["late", *key, week] if week < now else 0)
            exposure = [counts[measure, site, course, stratum, week] for measure in ("person_days", "doses")]
            yield [*course, outcome, stratum, f"2025-W{FIRST_WEEK + week}", observed, *exposure, "", ""]
    week = now - SELF_WAITS
    for choice, outcome, stratum in product(dose_choices() if week >= 0 else [], outcomes, STRATA):
        arms = [sum(counts[arm, site, course, outcome, stratum, week] for course in courses_of(choice))
                for arm in ("cases", "controls")]
        yield [*choice, outcome, stratum, f"2025-W{FIRST_WEEK + week}", "", "", "", *arms]


def onsets(site, now):
    """The days on which myocarditis began, after the doses that have been followed for three weeks."""
    for choice, stratum, day in product(dose_choices(), STRATA, RISK):
        events = sum(counts["onsets", site, course, "myocarditis", stratum, week, day]
                     for course in courses_of(choice) for week in range(now - 2))
        if events:
            yield [*choice, "myocarditis", stratum, day, events]


def dose_choices():
    return [("alpha", "all"), *COURSES]


def courses_of(choice):
    return [course for course in COURSES if choice in (course, (course[0], "all"))]


def write(path, header, site, extracted, rows):
    rows = [[site, extracted, *row] for row in rows]
    if rows:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows([f"site,extracted_at,{header}".split(","), *rows])


for cohort in product(SITES, COURSES, STRATA, range(7 * DOSE_WEEKS)):
    simulate(*cohort)

shutil.rmtree(HERE / "extractions", ignore_errors=True)
for now, site in product(range(DOSE_WEEKS + SELF_WAITS), SITES):
    extracted = START + timedelta(days=7 * now + 6)
    folder = HERE / "extractions" / str(extracted)
    write(folder / f"{site.lower()}.csv", "product,dose,outcome,stratum,period,observed,person_days,doses,cases,controls",
          site, extracted, reports(site, now))
    if now < RISK_WEEKS:
        write(folder / f"{site.lower()}-onsets.csv", "product,dose,outcome,stratum,day,events", site, extracted, onsets(site, now))
