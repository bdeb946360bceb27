"""Roles, zones and supervisors in files, on synthetic days."""

import pytest

import orasp
from orasp import read_plan
from orasp.files.days.building import build_day
from orasp.files.days.proposing import with_proposals
from orasp.files.days.tabulating import day_tables
from orasp.files.examples import example_tables
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Question
from orasp.files.meaning.role_words import role_in_name, role_of
from orasp.files.reading import read_tables
from orasp.files.schedule import schedule_csv
from orasp.files.writing import day_workbook
from orasp.model.replanning.booked import booked_plan
from orasp.model.replanning.continuing import continued_day
from tests.records import record_of, reopened

LIST = "Case,Service,Duration\n1,ENT,60\n2,GYN,60\n"
TEAM = {"Adams": "physician", "Lee": "nurse", "Kim": "resident"}
BOOKED = (
    "Case,Room,Start,Duration,Surgeon,{}\n1,OR 1,07:30,60,S,Adams,Lee,\n"
    "2,OR 2,07:30,60,T,Adams,,Kim\n3,OR 3,07:30,60,U,Baker,TBD,\n"
)


def files(*texts):
    return [(f"file{k}.csv", text.encode()) for k, text in enumerate(texts)]


def read(*texts, **keywords):
    return orasp.read_day(*files(*texts), **keywords)


def roles(day):
    return {name: person.role for name, person in day.anesthesiologist_by_id.items()}


def teams(day):
    return [(case.anesthesiologist, case.supervisor) for case in day.cases]


def test_the_example_survives_tables_a_workbook_and_a_saved_file():
    tables = example_tables("teams")
    day = build_day(tables)
    assert {room.zone for room in day.rooms} == {"Main", "Day surgery"}
    assert (day.cases[1].recovery_min, day.options.recovery_beds) == (60, 9)
    assert (day.anesthesiologists[0].max_rooms, day.anesthesiologists[0].leave_order) == (3, 3)
    assert build_day(day_tables(day)) == day
    assert orasp.read_day(("day.xlsx", day_workbook(tables))) == day
    saved = reopened(record_of(tables))
    assert saved.day == build_day(saved.tables) == day


def test_only_a_schedule_of_teams_has_supervisors():
    day, plain = orasp.example_day("teams"), orasp.example_day("lists")
    data = schedule_csv(day, plan := booked_plan(day))
    assert data.splitlines()[0].endswith(b",sequence,supervisor")
    assert read_plan(("plan.csv", data.replace(b"Physician", b"physician")), day) == plan
    assert b"supervisor" not in schedule_csv(plain, booked_plan(plain))
    assert not day_tables(plain).anesthesiologists[["role", "max_rooms"]].any(axis=None)


@pytest.mark.parametrize(
    ("role", "words"),
    [
        ("physician", "MD|D.O.|Attending|Locum Consultant|Associate Specialist|Oberärztin|Adjunto"),
        ("nurse", "CRNA|Chief CRNA|CAA|AA|Anaesthesia Associate|Anesthesiologist Assistant|IADE"),
        ("nurse", "Nurse Anesthetist|Anästhesiepflege|Infirmière anesthésiste|Nurse"),
        ("resident", "SRNA|CA-2|PGY3|Fellow|Registrar|ST5|Resident Physician|MD, Fellow"),
        ("resident", "Student Nurse Anesthetist|Assistenzärztin|Interne|Médico residente"),
        ("", "Anesthetist|RN|Locum|Physician Assistant|PACU Nurse|Anesthesia Tech|Medical Student"),
    ],
)
def test_usual_words(role, words):
    assert {word: role_of(word) for word in words.split("|")} == dict.fromkeys(
        words.split("|"), role
    )


@pytest.mark.parametrize(
    "name", ["Nguyen, Do", "Smith, AA", "MIR, ALI", "Jo Fellow", "R1", "Mcrna"]
)
def test_a_name_is_no_role(name):
    assert role_in_name(name) == ""


@pytest.mark.parametrize(
    "roster",
    [
        *(
            f"Name,{heading},Shift\nAdams,MD,7a-3p\nLee,CRNA,7a-3p\nKim,CA-2,7a-3p\n"
            for heading in ("Role", "Grade", "Title", "Type", "Provider Type", "Status", "Kind")
        ),
        "Name,Type,Start,End\nAdams,MD,7:00,15:00\nLee,CRNA,7:00,15:00\nKim,SRNA,7:00,15:00\n",
        "Name,Role\nAdams,Attending\nLee,CAA\nKim,Fellow\n",
        "Name,Credential,Title\nAdams,MD,Attending\nLee,CRNA,CRNA\nKim,MD,Resident\n",
        "Name,Role,Degree\nAdams,Charge,MD\nLee,Float,CRNA\nKim,Float,SRNA\n",
        "Name,Shift\nAttendings,\nAdams,7-3\nCRNAs,\nLee,7-3\n,\nResidents:,\nKim,7-3\n",
        "Attendings,\nName,Shift\nAdams,7-3\nCRNAs,\nName,Shift\nLee,7-3\nResidents,\nKim,7-3\n",
        "Name,Mon,Tue\nConsultants,,\nAdams,7-3,off\nAAs,,\nLee,7-3,7-3\nTrainees,,\nKim,7-3,7-3\n",
        "Attendings,Mon,Tue\nAdams,7-3,off\nCRNAs,Mon,Tue\nLee,7-3,7-3\nFellows,,\nKim,7-3,7-3\n",
        "Name,Grade,Mon,Tue\nAdams,Consultant,7-3,off\nLee,AA,7-3,7-3\nKim,ST5,7-3,7-3\n",
    ],
)
def test_roles_of_a_roster(roster):
    assert roles(read(LIST, roster, date="2026-03-02")) == TEAM


def test_roles_after_names_and_in_the_names_of_files():
    day = read(LIST, 'Name,Shift\nDr Adams,7-3\n"Lee, CRNA",7-3\nKim MD (CA-2),7-3\n"Wu, AA",7-3\n')
    assert list(roles(day).values()) == ["physician", "nurse", "resident", "nurse"]
    names = {"Attendings": "Adams", "CRNA roster": "Lee", "residents": "Kim"}
    rosters = [
        (f"{file}.csv", f"Name,Shift\n{name},7-3\n".encode()) for file, name in names.items()
    ]
    assert roles(orasp.read_day(*files(LIST), *rosters)) == TEAM


@pytest.mark.parametrize(
    ("roster", "code"),
    [
        ("Name,Role\nAdams,MD\nLee,CRNA\nKim,Locum\n", "Locum"),
        ("Name,Type,Start,End\nKim,Anesthetist,7:00,15:00\nAdams,MD,7:00,15:00\n", "Anesthetist"),
        ("Name,Role\nAdams,MD\nLee,CRNA\nKim,\n", "Kim"),
        ("Name,Shift\nAdams MD,7-3\nLee CRNA,7-3\nKim,7-3\n", "(no role)"),
        ("Name,Shift\nMDs,\nAdams,7-3\nCRNAs,\nLee,7-3\nTechs,\nKim,7-3\n", "Techs"),
    ],
)
def test_an_unknown_role_is_asked_about(roster, code):
    with pytest.raises(Question) as raised:
        read(LIST, roster)
    assert [ask.key for ask in raised.value.asks] == [code]
    assert roles(read(LIST, roster, codes={code: "resident"}))["Kim"] == "resident"
    tables = read_tables(files(LIST, roster), ImportChoices(codes={code: "off"}))
    assert [row.what for row in tables.left_out] == ["Kim"]


@pytest.mark.parametrize(
    "column", ["Title,Dr,Ms", "Type,Full time,Part time", "Grade,Consultant,", "Role,MD,DO"]
)
def test_a_roster_of_physicians_has_no_teams(column):
    roster = "Name,Shift,{}\nAdams,7-3,{}\nBaker,7-3,{}\n".format(*column.split(","))
    assert list(read_tables(files(LIST, roster)).anesthesiologists["role"]) == ["", ""]


def test_nurses_without_any_physician_work_alone():
    for day in (
        read(LIST, "Name,Shift\nLee CRNA,7-3\n"),
        read("Case,Room,Duration,CRNA\n1,OR 1,60,Lee\n"),
    ):
        assert [person.independent for person in day.anesthesiologists] == [True]
        assert any("work alone" in warning for warning in day.warnings)


@pytest.mark.parametrize(
    "headings",
    [
        "Anesthesiologist,CRNA,Resident",
        "Attending,CRNA/AA,Anesthesia Resident",
        "Anesthesiologist,Anesthetist,Fellow",
        "Supervising Physician,Nurse Anesthetist,SRNA",
    ],
)
def test_a_list_with_a_column_for_each(headings):
    tables = read_tables(files(BOOKED.format(headings)))
    day = build_day(tables)
    assert teams(day) == [("Lee", "Adams"), ("Kim", "Adams"), ("Baker", "")]
    assert roles(day) == TEAM | {"Baker": "physician"}
    assert [case.surgeon for case in day.cases] == ["S", "T", "U"]
    assert build_day(with_proposals(tables)) == day
    assert [booking.supervisor for booking in booked_plan(day).bookings] == ["Adams", "Adams", ""]


def test_a_replan_keeps_assumed_roles():
    text = BOOKED.format("Anesthesiologist,CRNA,Resident")
    day = read(text)
    later = read(text.replace("1,OR 1,07:30,60,S,Adams,Lee,\n", ""))
    assert roles(continued_day(later, booked_plan(day))) == roles(day)


def test_a_list_gives_roles_to_a_roster_and_takes_its_names():
    roster = 'Name,Shift\nDr Adams,7-3\nBaker,7-3\n"Lee, CRNA",7-3\nKim,7-3\n'
    day = read(BOOKED.format("Anesthesiologist,CRNA,Resident"), roster)
    assert list(roles(day).values()) == ["physician", "physician", "nurse", "resident"]
    assert teams(day)[0] == ("Lee, CRNA", "Dr Adams")


def test_nurses_who_are_not_on_the_roster_are_not_planned():
    day = read(BOOKED.format("Anesthesiologist,CRNA,Note"), "Name,Shift\nAdams,7-3\nBaker,7-3\n")
    assert teams(day) == [("Adams", ""), ("Adams", ""), ("Baker", "")]
    assert any("'CRNA' is not used" in warning for warning in day.warnings)


def test_a_team_in_one_cell():
    day = read("Case,Duration,Anesthesiologist\n1,60,Dr Adams / Lee CRNA\n")
    assert teams(day) == [("Lee CRNA", "Dr Adams")]


@pytest.mark.parametrize(
    "headings",
    [
        "Surgeon,Resident,Anesthesiologist",
        "Attending,Resident,Anesthesiologist",
        "Surgeon,Nurse,Anesthesiologist",
        "Surgeon,Supervisor,Anesthesiologist",
        "Surgeon,Recovery,Anesthesiologist",
    ],
)
def test_other_people_make_no_team(headings):
    day = read(f"Case,Duration,{headings}\n1,60,Shah,Other,Adams\n")
    assert (roles(day), day.cases[0].surgeon) == ({"Adams": "physician"}, "Shah")
