"""Write a synthetic, schema-valid railML 2.4 timetable to standard output.

Usage: make_timetable.py TRAINS

5,000 trains is a regional timetable, 50,000 a national one. As in real exports,
stops make up most of the bytes and many texts repeat.
"""

import random
import sys

STEMS = ["Alten", "Neu", "Ober", "Nieder", "Königs", "Schön", "Grün", "Weißen", "Rothen", "Linden", "Mühl", "Bären"]
ENDS = ["burg", "dorf", "hausen", "feld", "bach", "brück", "heim", "au", "stein", "walde", "kirchen", "tal"]
NOTES = [
    "Zug hält nur bei Bedarf in {}",
    "Ersatzverkehr mit Bussen ab {}",
    "Anschluss in {} wird nicht abgewartet",
    "Bauarbeiten bei {}: bitte 10 Minuten mehr Reisezeit einplanen",
]


def main(trains: int) -> None:
    rng = random.Random(1)
    out = sys.stdout
    out.reconfigure(encoding="utf-8", newline="\n")
    places = [
        f"{rng.choice(STEMS)}{rng.choice(ENDS)} {rng.choice(STEMS)}{rng.choice(ENDS)}"
        for _ in range(max(20, trains // 5))
    ]
    notes = max(2, trains // 10)
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<railml xmlns="https://www.railml.org/schemas/2018" version="2.4">\n'
        '  <infrastructure id="inf" xml:lang="de">\n    <operationControlPoints>\n'
    )
    for i, place in enumerate(places):
        out.write(f'      <ocp id="ocp{i}" code="X{i}" name="{place}" description="Bahnhof {place}"/>\n')
    out.write(
        '    </operationControlPoints>\n  </infrastructure>\n  <timetable id="tt" xml:lang="de">\n    <annotations>\n'
    )
    for i in range(notes):
        text = rng.choice(NOTES).format(rng.choice(places))
        out.write(f'      <annotation id="an{i}">\n        <text xml:lang="de">{text}</text>\n      </annotation>\n')
    out.write("    </annotations>\n    <trainParts>\n")
    for i in range(trains):
        stops = rng.sample(range(len(places)), 15)
        out.write(
            f'      <trainPart id="tp{i}" trainNumber="{i}" name="Regionalzug nach {places[stops[-1]]}">\n'
            "        <ocpsTT>\n"
        )
        for n, stop in enumerate(stops, 1):
            out.write(
                f'          <ocpTT ocpRef="ocp{stop}" sequence="{n}" ocpType="stop">\n'
                f'            <times scope="scheduled" arrival="{5 + n:02}:10:00" departure="{5 + n:02}:11:00"/>\n'
                "          </ocpTT>\n"
            )
        out.write(f'        </ocpsTT>\n        <annotationRef ref="an{rng.randrange(notes)}"/>\n      </trainPart>\n')
    out.write("    </trainParts>\n  </timetable>\n</railml>\n")


if __name__ == "__main__":
    main(int(sys.argv[1]))
