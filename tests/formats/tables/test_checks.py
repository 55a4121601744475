"""What was read is checked: rows that are no records, labels that were split wrongly, and times that do not add up."""

import datetime
import re
import shlex
import warnings
import zipfile
from dataclasses import replace
from functools import partial

import pytest
from oracles import read_enrolments

import robust_coloring as rc
from robust_coloring.applications.assign.reading import read_schedule
from robust_coloring.applications.groups.reading import read_roster
from robust_coloring.applications.maps.neighbors import read_neighbors
from robust_coloring.formats.colorings import read_colors_given
from robust_coloring.formats.palettes import read_palette
from robust_coloring.formats.reading import recording
from robust_coloring.formats.source import load
from robust_coloring.formats.tables.dates import date_text, days_of
from robust_coloring.formats.together import read_together

NAMES = ["Ann Lee", "Bo Roe", "Cy Day", "Di Fox", "Ed Orr"]
MARKS = "".join(f"{name},{mark}\n" for name, mark in zip(NAMES, (12, 17, 9, 14, 20), strict=True))
BOOK = "".join(f"{name},{7 * i + 30},A,{i + 4}\n" for i, name in enumerate(NAMES))
SPLIT = "".join(f"{name.replace(' ', ',')},u{i}@example.org\n" for i, name in enumerate(NAMES))


def people(path, asked=None, **options):
    with warnings.catch_warnings(record=True) as caught, recording() as readings:
        warnings.simplefilter("always")
        found = read_roster(load(path, **options), asked or {})
    return replace(found, names=list(found.names)), " ".join(
        [*readings[0].notes, *(str(each.message) for each in caught)]
    )


@pytest.mark.parametrize(
    "text",
    [
        f"Name,Mark\n{MARKS}Class average,14.4\n",
        f"Name,Mark\n{MARKS}Razem,72\n",
        f"Name,Mark\n{MARKS}Keskiarvo,14.4\nYhteensä,72\n",
        f"Name,Mark\n{MARKS},72\n",
        f"Name,Mark\n{MARKS}Mean,14\nMax,20\nMin,9\n",
        f"Name,Mark\nOut of,20\n{MARKS}",
        f"Name,Mark\nGirls:\n{MARKS}Printed on 3 May 2027\n",
        f"Name,Mark\nJUNIORS\n{MARKS}",
        f"Name,Mark\n{MARKS}NAME,MARK\n",
        f"Student,ID,Section,Quiz\nHighest attainable,,,10\n{BOOK}",
        f"Student,ID,Section,Quiz\n,,,Manual Posting\nPoints Possible,,,10\n{BOOK}Test Student,1,A,\n",
        "Name\n" + "\n".join(NAMES) + "\nTotal: 5\n",
    ],
)
def test_rows_that_are_no_people_are_left_out_and_named(saved, text):
    found, said = people(saved(text), delimiter=",")
    assert found.names == NAMES and "left out" in said


@pytest.mark.parametrize("row", ["Max,20", "Min,9", "Sum,15", "Zoe,", "Zoe,14", "Zoe,99", "Tom Total,3"])
def test_people_who_look_a_little_like_totals_stay(saved, row):
    assert people(saved(f"Name,Mark\n{MARKS}{row}\n"))[0].names == [*NAMES, row.split(",")[0]]


@pytest.mark.parametrize(
    "header",
    [
        "Given name,Family name,Email",
        "Vorname,Name,Mail",
        "Student's first name,Student's last name,x",
        "first,last,id",
    ],
)
def test_first_and_last_names_are_joined(saved, header):
    assert people(saved(f"{header}\n{SPLIT}"))[0].names == NAMES


@pytest.mark.parametrize(
    "header",
    [
        "Name,Marks,\n,Maths,Art",
        ",Marks,\nName,Maths,Art",
        "Name,Marks,Marks\nName,Maths,Art",
        "Pupil,Marks,Marks\nName,Maths,Art",
        "Class 7\nName,Marks,\n,Maths,Art",
    ],
)
def test_a_header_of_two_rows(saved, header):
    found, _ = people(saved(header + "\n" + MARKS.replace("\n", ",3\n")), {"alike": ["Art"]})
    assert (found.names, found.columns["Art"]) == (NAMES, ["3"] * 5)


def test_a_person_whose_mark_is_the_mean_stays(saved):
    assert len(people(saved(f"Name,Mark\nZoe,14.4\n{MARKS}"))[0].names) == 6
    assert len(people(saved("Name,Mark,House\n" + f"{MARKS}Zoe,14.4\n".replace("\n", ",Oak\n")))[0].names) == 6


def test_headings_that_are_not_known_are_no_person(saved):
    rows = "".join(f"{name},{'NS'[i % 2]}\n" for i, name in enumerate(NAMES))
    assert people(saved(f"Rower,Boathouse\n{rows}"))[0].names == people(saved(rows))[0].names == NAMES
    with pytest.raises(rc.InputError, match="'Rowers' may be a heading"):
        people(saved("Rowers\n" + "\n".join(NAMES)), delimiter=",")


@pytest.mark.parametrize("gap", ["NA", "none", "-", "unknown", "TBD", "No household"])
def test_a_gap_is_no_household(saved, gap):
    text = f"guest,household\na,Lee\nb,Lee\nc,{gap}\nd,{gap}\n"
    assert read_together(load(saved(text)), "abcd") == [["a", "b"]]


def test_a_household_far_larger_than_the_others_is_pointed_out(saved):
    with pytest.warns(rc.InputWarning, match="8 are kept together as '0'"):
        read_together(
            load(saved("guest,household\na,1\nb,1\n" + "".join(f"{v},0\n" for v in "cdefghij"))), "abcdefghij"
        )


def test_similarities_are_not_clustered_as_distances(cli, saved):
    assert "more alike" in cli("cluster", saved("a,b,similarity\np,q,0.9\np,r,0.1\nq,r,0.2\n"), "-c", 2).err


def test_a_list_to_keep_apart_is_not_kept_together(saved):
    with pytest.raises(rc.InputError, match="line 1: 'Never with'"):
        read_together(load(saved("Guest,Never with\na,b\n")), "abcd")


@pytest.mark.parametrize("twin", ["Algebra.", "\uff21lgebra"])
def test_labels_that_differ_in_a_full_stop_or_in_width(saved, twin):
    with pytest.warns(rc.InputWarning, match="differ only"):
        rc.read(saved(f"u,v\nAlgebra,Latin\n{twin},Greek\n"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("student,exam\ns1,ALG\ns1,BIO\ns2,ALG\ns2,BIO\ns3,ALG\ns3;BIO,ALG\n", "line 7: the label 's3;BIO'"),
        ("s1,(ALG,BIO)\ns2,(ALG,CHE,BIO)\ns3,(BIO,CHE,ALG,LAT)\n", "line 1: .* bracket"),
        ("student,exams\ns1,['ALG', 'BIO']\ns2,['ALG', 'CHE']\ns3,['BIO', 'CHE']\n", "line 2: .* bracket"),
    ],
)
def test_labels_that_were_split_wrongly_are_refused(saved, text, cause):
    with pytest.raises(rc.InputError, match=cause):
        read_enrolments(load(saved(text)), False)


@pytest.mark.parametrize("form", ["s{0}={1}", "s{0}:{1}", "s{0} - {1}", "s{0} {1}", "{0}#s{0}#{1}", "s{0}\n{{{1}}}\n"])
def test_a_key_is_parted_from_its_list(saved, settled, form):
    lists = ["ALG,BIO", "BIO,CHE,ALG", "CHE,ALG", "LAT"]
    text = "\n".join(form.format(*each) for each in enumerate(lists))
    assert settled(partial(read_enrolments, toronto=False), saved(text)) == [each.split(",") for each in lists]


def test_a_flight_lasts_as_long_as_its_own_column_says(saved):
    with pytest.warns(rc.InputWarning, match="line 2: .* time zones"):
        tasks = read_schedule(load(saved("flight,leaves,arrives,block\na,7:00,8:00,4:00\nb,9:00,10:00,1:00\n"))).tasks
    assert tasks == [("a", 420, 660), ("b", 540, 600)]


def test_namesakes_and_totals_among_enrolments(saved):
    rows = "".join(f"{'Kim' if i % 2 else 'Lee'},{9000 + 7 * i},E{i % 3},E{i % 3 + 1}\n" for i in range(6))
    with pytest.warns(rc.InputWarning, match="column 'Number' for 'student'"):
        assert len(read_enrolments(load(saved(f"Name,Number,Exam 1,Exam 2\n{rows}")), False)) == 6
    assert len(read_enrolments(load(saved("Name,Exam 1,Exam 2\nLee,A,B\nLee,A,C\nRoe,B,C\nRoe,C,A\n")), False)) == 4
    assert len(read_enrolments(load(saved("Name,A,B,C\nAnn,x,x,\nBo,,x,x\nCy,x,,x\nCount,2,2,2\n")), False)) == 3
    with pytest.warns(rc.InputWarning, match="line 5: left out"):
        assert len(read_enrolments(load(saved("student,exam\ns1,A\ns1,B\ns2,A\nTotal,3\n")), False)) == 2


def test_a_name_is_not_paired_with_a_code(saved):
    ring = [(f"C{i}", f"Land {i}", f"C{(i + 1) % 6}", f"Land {(i + 1) % 6}") for i in range(6)]
    assert rc.read(saved("code,region,neighbor_code,its_name\n" + "\n".join(map(",".join, ring)))).n == 6
    with pytest.warns(rc.InputWarning, match="share no label"):
        read_neighbors(load(saved("region,neighbor\n" + "\n".join(f"{row[1]},{row[2]}" for row in ring))))


@pytest.mark.parametrize(
    "cell", ["2027-05-10", "10 May 2027", "10.5.2027", 46517, 20270510, datetime.date(2027, 5, 10)]
)
def test_a_date_is_the_same_however_it_is_written(cell):
    assert date_text(days_of([cell, None], "Date of birth")[0]) == "2027-05-10"
    assert days_of([46517, 46518], "Salary") is None and days_of([2015, 2016], "Born") is None


@pytest.mark.parametrize(
    "text",
    [
        "Sitting date,Begins,Ends\n2027-05-10,9:00,11:00\n2027-05-10,2pm,4pm\n2027-05-11,9:00,11:00\n",
        "Date,From,Until\n46517,0.375,0.458333\n46517,0.583333,0.666667\n46518,0.375,0.458333\n",
        "2027-05-10,09:00,11:00\n2027-05-10,14:00,16:00\n2027-05-11,09:00,11:00\n",
        "Sitting,Held on,From,To\nA,46517,9:00,11:00\nB,46517,14:00,16:00\nC,46518,9:00,11:00\n",
        "When,Hours\n10/05/2027,09:00-11:00\n,14:00-16:00\n11/05/2027,09:00-11:00\n",
        "name,start,end\nP1,2027-05-10 09:00,11:00\nP2,2027-05-10T14:00,16:00\nP3,2027-05-11 09:00,11:00\n",
        "Day,Date,Start,End\nMon,10 May 2027,0900,1100\nMon,10 May 2027,1400,1600\nTue,11 May 2027,0900,1100\n",
    ],
)
def test_periods_have_days_and_times_under_any_headings(saved, text):
    columns = read_palette(load(saved(text))).columns
    assert columns["day"] == ("2027-05-10", "2027-05-10", "2027-05-11")
    assert (columns["start"], columns["end"]) == (("09:00", "14:00", "09:00"), ("11:00", "16:00", "11:00"))


def test_a_pin_names_a_period_as_the_periods_do(saved):
    palette = read_palette(load(saved("Day,Session\nMon,AM\nMon,PM\nTue,AM\n", "periods.csv")))
    assert read_colors_given(load(saved("exam,day,session\nALG,Tue,AM\n")), palette) == {"ALG": "Tue AM"}


@pytest.mark.parametrize(
    "text",
    [
        "id,start_day,start_time,end_day,end_time\na,4,9:00,5,12:00\nb,5,9:00,5,12:00\n",
        "id,in day,in time,out day,out time\na,4,9:00,5,12:00\nb,5,9:00,5,12:00\n",
        "id,start,end\na,46391.375,46392.5\nb,46392.375,46392.5\n",
        "id,start,minutes\na,46391.375,1620\nb,46392.375,180\n",
        "id,date,start,hours\na,46391,0.375,27\nb,46392,0.375,3\n",
    ],
)
def test_days_and_times_as_numbers(saved, text):
    (_, start, end), (_, later, last) = read_schedule(load(saved(text))).tasks
    assert (start % 1440, end - start, later - start, last) == (540, 1620, 1440, end)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("id,start,end,Duration (h)\na,9:00,10:00,1\nb,9:00,10:00,4\n", "line 3: .* time zones"),
        ("trip,from,to,start,end\na,Ayr,Bath,9:00,10:00\n", "'from' and 'to' give an origin"),
        ("id,start,end,start_station_id,end_station_id\na,9:00,10:00,7,9\n", "give an origin"),
    ],
)
def test_a_schedule_is_held_against_its_other_columns(saved, text, said):
    with pytest.warns(rc.InputWarning, match=said):
        read_schedule(load(saved(text)))


@pytest.mark.parametrize("header", ["room,floor,seats", "job,start,workers"])
def test_numbers_are_not_times_unless_something_says_so(cli, saved, header):
    command = ("assign", saved(f"{header}\na,1,30\nb,2,40\n"), "-c", 2, "--mean-delay", 1, "--iterations", 100)
    advice = re.search("give (.*?), or", cli(*command).err)[1]
    assert cli(*command, *shlex.split(advice)).status == 0


def test_a_file_is_chosen_from_an_archive(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "feed.zip", "w") as archive:
        archive.writestr("all pairs.csv", "u,v\na,b\n")
    assert rc.read(path).n == 2
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("more.csv", "u,v\na,b\nb,c\n")
    with pytest.raises(rc.InputError, match=r"--sheet 'all pairs\.csv', or --sheet more\.csv"):
        rc.read(path)
    assert rc.read(path, sheet="more.csv").n == 3


@pytest.mark.parametrize(
    "form",
    ["```json\n%s\n```\n", "Here it is:\n\n```\n%s\n```\nThat is all.", "// saved\n%s", "# saved\r\n%s\r\n/* end */"],
)
def test_json_in_a_fence_or_with_comments(saved, form):
    assert rc.read(saved(form % '{\n// pairs\n"a": ["b", "c"],\n"b": ["c"]}')).n == 3
    assert rc.read_coloring(saved(form % '{"a": 1}')) == {"a": 1}
