"""A clean file gets no warning, and a guess is told back with the option that settles it."""

import itertools
import re
import shlex

import pytest

from robust_coloring.applications.history.reading import read_history

QUICK = ("--iterations", 2000, "--threads", 1, "--json")
NAMES = "name\nAnn\nBo\nCy\nDi\n"
RING = "Ayr,Bath\nBath,Cork\nCork,Derby\nDerby,Ely\nEly,Ayr\n"


def run(cli, saved, command, *more, **files):
    for name, text in files.items():
        saved(text, f"{name}.csv")
    return cli(*command.split(), *more, *QUICK)


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("groups", "Ann\nBo\nCy\nDi\nEd\n"),
        ("cluster", ",Ayr,Bath,Cork,Ely\nAyr,0,4,5,6\nBath,,0,7,8\nCork,,,0,9\n"),
        ("cluster", ",Ayr,Bath,Cork,Ely\nBath,4\nCork,5,7\nEly,6,8,9\n"),
        ("groups", "Ann Lee\nBo Roe\nCy Day\nDi Fox\nEd Orr\n"),
        ("groups", "First name,Last name,Email,Year\nAnn,Lee,a@example.org,7\nBo,Roe,b@example.org,8\nCy,Day,,8\n"),
        ("groups", "Guest,Party,Partner,Party size\nAnn,1,Bo,1\nBo,1,Ann,1\nCy,2,,1\n"),
        ("exams", "Student ID,Student name,Course code,Grade\n1,Ann,A1,B\n1,Ann,B2,C\n2,Bo,B2,A\n"),
        ("exams", "Student,Exam 1,Exam 2\nAnn,A1,B2\nBo,B2,\n"),
        ("exams", "student_id,name,course\ns1,Al,A1\ns1,Al,B2\ns2,Bo,A1\ns2,Bo,C3\n"),
        ("exams", "entry,student_id,course_id\n7,1,2\n9,2,1\n4,2,3\n5,1,3\n"),
        ("groups", "Name,2026,2027\nAnn,1,2\nBo,2,2\nCy,1,1\n"),
        ("solve", RING),
        ("solve", "Ned,Will\nAnn,Bo\n"),
        ("solve", "S100,S103\nS104,S105\n"),
        ("groups", "Ann Lee,\nBo Roe,\nCy Day,\n"),
        ("groups", "Mark\nAnn\nBo\n"),
        ("groups", "Student 1\nStudent 2\nStudent 3\n"),
        ("solve", "1 2\n2 3\n"),
        ("solve", "Source,Target,Weight,Book\nAnn,Bo,3,1\nAnn,Cy,6,1\n"),
        ("groups", "Name,Date,Partner\nAnn,Friday,[]\nBo,1 May,[]\nCy,2 May,\n"),
        ("groups", "ID,Guest name\n71,Ann\n35,Bo\n48,Cy\n"),
        ("cluster", "4\nAnn 0 1 2 3\nBo 1 0 2 3\nCy 2 2 0 3\nDi 3 3 3 0\n"),
        ("solve", ",a,b,c\na,0,2,3\nb,2,0,4\nc,3,4,0\n"),
        ("map", f"country,neighbor\n{RING}"),
        ("cluster", "length,width,kind\n1.5,2.5,oak\n3.5,1.0,elm\n9.5,2.0,ash\n"),
        ("cluster", "0.5 1.5\n2.5 1.5\n4.5 0.5\n6.5 2.5\n"),
        ("assign --mean-delay 5", "Flight,Departure time,Arrival time\nF1,9:00,10:00\nF2,11:00,12:00\n"),
        ("assign --mean-delay 5", "a,9:00,10:00\nb,11:00,12:00\n"),
    ],
)
def test_a_clean_file_needs_no_guess(cli, saved, command, text):
    printed = run(cli, saved, f"{command} f.csv -c 3 --strict", f=text)
    assert (printed.status, printed.json["input"]["guesses"]) == (0, []) and "warning" not in printed.err
    is_headed = not isinstance(next(iter(printed.json["input"]["columns"].values()), 1), int)
    assert is_headed or command == "cluster" or re.split("[, \n]", text)[0] in " ".join(printed.json["coloring"])


@pytest.mark.parametrize(
    ("command", "text", "told"),
    [
        ("exams", "opiskelija,tentti\ns1,MA1\ns1,PH2\ns2,MA1\ns3,PH2\n", "the student 's1' sits 'MA1', 'PH2'"),
        ("exams", "Student\n1,AB 1,AB 2,AB 9\n2,AB 3,AB 9\n", "the student '1' sits 'AB 1', 'AB 2', 'AB 9'"),
        ("exams", "student,exam,resit\np,A,B\np,C,\nq,B,\nq,A,C\n", "left out column 'resit', which has 'B'"),
        ("exams", "student,exam,extra\np,MA1,FR7\nq,MA1,DE8\nq,PH2,FR7\n", "left out column 'extra', which has 'FR7'"),
        ("groups", "Soutaja,Paino\nAnn,60\nBo,70\nCy,80\n", "column 'Soutaja' for 'name': line 2 has name = 'Ann'"),
        ("groups", "Guest,Spouse name\nAnn,Al\nBo,\nCy,Di\n", "left out 'Spouse name', which has 'Al'"),
        ("groups", "Guest 1,Guest 2\nAnn,Al\nBo,\nCy,Di\n", "'Guest 2', which has 'Al'"),
        ("groups", "Guest,Number of guests\nAnn,1\nBo,3\nCy,2\n", "left out 'Number of guests', which has '3'"),
        ("groups", "Guest\nAnn & Al\nBo\nCy\n", "I took 'Ann & Al' for one person"),
        ("solve", "u,v,weight,km\na,b,2,7\nb,c,3,9\n", "left out column 'km', which has '7'"),
        ("solve", "user,follower\nAnn,Bo\nCy,Di\nEd,Flo\nGus,Hal\n", "for a row like the others"),
        ("cluster", "x,y,people\n0,1,900\n2,3,40\n5,1,70\n7,7,10\n", "the coordinates include 'people'"),
        ("cluster --metric haversine", "5.5,60.5\n6.5,61.0\n5.0,9.5\n7.5,62.5\n", "5.5 for a latitude"),
        ("cluster", "9,7,3,0\n8,4,0,3\n2,0,4,7\n0,2,8,9\n", "the numbers make a square"),
        ("cluster", "1,.3,.7,.4\n.3,1,.4,.2\n.7,.4,1,.5\n.4,.2,.5,1\n", "the numbers make a square"),
        ("exams", "Course,Students\nMA1,30\nPH2,45\nFR3,30\n", "'30' under 'Students' for one student's label"),
        ("exams", "exam1,exam2,students\nA,B,12\nA,C,4\nB,D,12\n", "'12' under 'students'"),
        ("exams", "Student,Subject,Number\np,MA,101\np,PH,201\nq,MA,201\nq,PH,101\n", "in column 'Number'"),
        ("exams", "Student,Core,Art\np,MA,Oils\nq,MA,Clay\nr,PH,Oils\ns,PH,Clay\n", "'p' sits 'MA', 'Oils'"),
        ("solve", "id,name\n1,Ann\n2,Bo\n3,Cy\n4,Di\n", "'1' and 'Ann' for a pair"),
        ("solve", "colors = 3\n1,2\n2,3\n3,4\n", "line 1: I took 'colors = 3' for something to color"),
        ("solve", "1 2\n2 3\n3 4\nEOF\n", "line 4: I took 'EOF'"),
        ("solve", "1 2,5 3,7\n2 1,5 3,2\n3 1,7 2,2\n", "I took '1 2' and '5 3'"),
        ("solve", "Nodes\nA\nB\nEdges\nA,B\n", "I took 'Nodes'"),
        ("solve", "1 -- 2\n1 -- 3\n2 -- 3\n", "from = '1', to = '2'"),
        ("solve", "1 2 1082040961\n1 3 1082155839\n2 3 1082414391\n3 4 1082439619\n", "a time in seconds"),
        ("solve", "1,7,8\n2,7,9\n3,8,9\n4,8,5\n5,8,6\n", "the first column counts the rows"),
        ("solve", "3,4100,5200\n3,4100,6300\n-2,7400,8500\n9,1600,2700\n", "'4100'"),
        ("solve", "a b {'km': 3}\nb c {'km': 4}\n", "left out 'km', which holds '3', '4'"),
        ("map", "alue,naapurit\nA,B,E\nB,A,C,D,E\nC,B,D,E\nD,B,C,E\nE,A,B,C,D\n", "('alue', 'naapurit') for headings"),
        ("exams", ",1,2,3\nAnn,x,,x\nBo,,x,x\nCy,x,x,\n", "the student 'Ann' sits '1', '3'"),
        ("exams", "Course 1: Std 1, Std 2\nCourse 2: Std 2, Std 3\n", "'Std 2' sits 'Course 1', 'Course 2'"),
        ("exams", "Name,Red,Blue\nAnn,Art,PE\nBo,PE,Law\nCy,Law,Art\n", "'Ann' sits 'Art', 'PE'"),
        ("exams", "ID,Name,Course\n1,Al,A\n1,Al,B\n2,Al,C\n2,Al,D\n3,Bo,A\n3,Bo,D\n", "'1' sits 'A', 'B'"),
        ("groups", "Name,Year,,Name,Year\nAnn,3,,Bo,4\nCy,5,,Di,2\n", "left out column 4, which has 'Bo'"),
        ("groups", "Eka,Toka,Ikä\nAl,Lee,7\nAl,Roe,8\nBo,Lee,9\n", "name = 'Al', 'Lee'"),
        ("groups", 'Name\n"Ann, Al, Amy"\nBo\n', "I took 'Ann, Al, Amy' for one person"),
        ("groups", "Name,Tickets\nAnn,2\nBo,1\n", "left out 'Tickets'"),
        ("groups", "Name,+1\nAnn,yes\nBo,no\n", "left out '+1'"),
        ("cluster", "99,4,7,3\n5,99,2,8\n7,3,99,5\n3,8,6,99\n", "the numbers make a square"),
        ("cluster", "from,to,km\n1,2,5\n1,3,7\n2,4,3\n3,4,6\n4,5,2\n", "the coordinates include 'from', 'to'"),
        ("groups", "Name,Second name\nAnn,Al\nBo,\n", "left out 'Second name'"),
        ("groups", "Name,Partner\n" + "".join(f"G{i},\n" for i in range(70)) + "Ann,Al\n", "which has 'Al'"),
        ("exams", "student,exam,again\n" + "p,A,\np,B,\n" * 40 + "q,A,B\n", "left out column 'again'"),
        ("exams", 'Student,Courses,More\np,"A1,B1",C1\nq,"A1,C1",\nr,"B1,C1",\n', "left out column 'More'"),
        ("exams", "Student,Exam 1,Exam 2,Elective\np,A,B,Art\nq,A,C,Law\nr,B,C,Art\n", "left out column 'Elective'"),
        ("solve", "0,1\n" + RING, "line 1 ('0', '1') for headings"),
        ("groups", "0\nAnn\nBo\nCy\nDi\n", "('0') for a row like the others"),
        ("solve --values penalty", ",a,b,c,year\na,0,1,1,7\nb,1,0,1,8\nc,1,1,0,9\n", "'year' for more of the matrix"),
        ("cluster", ",a,b,c,size\na,0,,,7\nb,4,0,,8\nc,5,6,0,9\n", "'size' for more of the matrix"),
        ("solve", "A-B\nB-C\nC-D\n", "I took 'A-B'"),
        ("groups", "Osallistuja\nAnna\nMikko\nLiisa\nPekka\n", "('Osallistuja') for a row like the others"),
        ("groups", "Top table\nAnn Lee\nCy Fox\nBo Roe\nDi Day\n", "('Top table') for a row like the others"),
        ("groups", "Crew\nAnn\nBo\nCyril\nDi\nEd\n", "('Crew') for a row like the others"),
        ("history", "year,week,u,v\n25,1,A,B\n25,2,B,C\n26,1,A,C\n26,2,A,B\n26,2,B,C\n", "whatever their 'year'"),
        ("history", "day,person,room\nd1,A,R\nd1,B,R\nd1,C,S\nd2,A,S\nd2,C,R\n", "whatever their 'room'"),
        ("history", "A,B,1\nA,C,1\nB,C,2\nA,B,3\n", "occasion = '1', vertex = 'A', other = 'B'"),
        ("cluster", "from,to,miles,km\na,b,5,8\na,c,10,16\nb,c,5,8\n", "column 'miles' for 'distance'"),
        ("cluster", "from,to,h,distance\na,b,5,8\na,c,9,6\nb,c,5,7\nb,d,2,3\n", "and not for a pair"),
        ("assign --mean-delay 5", "id,alku,loppu\na,9:00,10:00\nb,11:00,12:00\n", "start = '9:00', end = '10:00'"),
    ],
)
def test_a_guess_is_told_back_and_its_option_settles_it(cli, saved, command, text, told):
    command += " f.csv -c 4"
    printed = run(cli, saved, command, f=text)
    guess, *_ = printed.json["input"]["guesses"]
    assert told in guess and f"warning: {guess}" in printed.err
    refused = run(cli, saved, command, "--strict")
    assert refused.status == 2 and told in refused.err
    settled = run(cli, saved, command, "--strict", *shlex.split(re.search("give (.*?) if that is right", guess)[1]))
    assert settled.json["coloring"].keys() == printed.json["coloring"].keys()


@pytest.mark.parametrize(
    ("command", "text", "labels"),
    [
        ("groups", "Imię;Nazwisko;Stół\nJan;Lis;2\nEwa;Król;2\n", "Jan Lis,Ewa Król"),
        ("exams", "| Student | Exam |\n|---|:---|\n| Ann | A1 |\n| Ann | B2 |\n", "A1,B2"),
        ("solve", "id,Node1,Node2\n1,1,3\n2,1,4\n3,1,2\n4,2,4\n5,2,3\n6,3,4\n", "1,3,4,2"),
        ("map", "state,code,neighbor1,neighbor2\nAyr,A1,B2,C3\nBath,B2,A1,\nCork,C3,A1,\n", "A1,B2,C3"),
        ("cluster", "Road,km,,\n,Zoe\u0308,Bo,Cy\nZoë,0,2,3\nBo,2,0,4\nCy,3,4,0\n", "Zoe\u0308,Bo,Cy"),
        ("cluster", "1,2,3,4\n0,5,3,7\n5,0,4,9\n3,4,0,6\n7,9,6,0\n", "1,2,3,4"),
    ],
)
def test_headings_that_are_easily_overruled(cli, saved, command, text, labels):
    answer = run(cli, saved, f"{command} f.csv -c 4 --strict", f=text).json
    assert list(answer["coloring"]) == labels.split(",")
    assert (answer["input"]["layout"] == "matrix") == (command == "cluster")


@pytest.mark.parametrize(
    ("command", "text", "said"),
    [
        ("exams f.csv", "student,exam,takes\np,A,1\np,B,0\nq,A,1\nq,B,1\n", "line 3: 'takes' says '0'"),
        ("exams f.csv", "Name,Maths,Art\nAnn,71,55\nBo,64,80\nCy,90,61\n", "expected a column for 'student'"),
        ("groups f.csv", "Table 1,Table 2,Table 3\nAl,Bo,Cy\nDi,Ed,Flo\n", "these stand in several columns"),
        ("solve f.csv", "Ann,Bo\nu,v\nBo,Cy\nCy,Di\n", "passed over 'Ann', 'Bo'"),
        ("history f.csv", "week,u,v\n(number),,\n1,Al,Bo\n2,Al,Cy\n", "'(number)' for an occasion"),
        ("history f.csv", "week,u,v\n1,Al,Bo\n2,AL,Cy\n", "'AL' and 'Al'"),
        ("history f.csv", "week,u,v\n1,Al,Bo\n\uff11,Al,Cy\n", "'1' and '\uff11'"),
        ("groups n.csv --together f.csv", "family,guest\nLee,Ann\nLEE,Bo\nLee,Cy\n", "'Lee' and 'LEE'"),
        ("groups n.csv --pairs f.csv", "Name,Avoid\n,Bo\n,Cy\n", "there are no pairs"),
    ],
)
def test_what_no_option_settles_is_still_said(cli, saved, command, text, said):
    assert said in run(cli, saved, f"{command} -c 2", f=text, n=NAMES).err


@pytest.mark.parametrize(
    ("command", "text", "conflicts"),
    [
        ("exams", 'Student,Courses,Resits\np,"A1,B1",C1\nq,"A1,C1","B1,D1"\nr,"B1,C1",\n', 6),
        ("map", "country,borders,by sea\nA1,B2;C3,D4;E5\nB2,A1,\nC3,A1,D4;E5\nD4,,A1;C3\nE5,,A1;C3\n", 6),
    ],
)
def test_the_option_that_adds_a_column_splits_its_lists_too(cli, saved, command, text, conflicts):
    (guess,) = run(cli, saved, f"{command} f.csv -c 4", f=text).json["input"]["guesses"]
    answer = run(cli, saved, f"{command} f.csv -c 4 --strict", *shlex.split(guess.rpartition(", or ")[2])).json
    assert answer["input"]["conflicts"] == conflicts


def test_a_guess_about_another_file_names_that_file_s_option(cli, saved):
    command = "groups f.csv --check p.csv"
    printed = run(cli, saved, command, f=NAMES, p="name,ruoka,pöytä\nAnn,x,1\nBo,y,1\nCy,x,2\nDi,y,2\n")
    (guess,) = printed.json["input"]["guesses"]
    assert "in 2 rounds, 'Ann' was in 'x', '1'" in guess and "--check-column group=ruoka" in guess
    assert run(cli, saved, command, "--strict").status == 2
    assert run(cli, saved, command, "--strict", "--check-column", "group=3").json["repeats"] == 0


def test_every_file_gets_its_line(cli, saved):
    files = {"f": NAMES, "p": "Ann,Bo\nCy,Di\n", "t": "Ann,Cy\n", "s": "name,size\nAnn,1\n"}
    said = run(cli, saved, "groups f.csv -c 2 --past p.csv --together t.csv --sizes s.csv", **files).err
    assert sorted(re.findall(r"read: (\w)\.csv", said)) == sorted(files)
    assert "read: b.csv" in run(cli, saved, "solve r.csv -c 3 --before b.csv", r=RING, b="first,second\n").err


APART = (
    "Keep apart from; Do not seat with; Must not work with; Avoids; Dislikes; Argues with; Never with; Enemy 1; "
    "Not in the same group as; Should be separated from; Doesn't want to sit with; Different table from"
)
TOGETHER = (
    "Sit with; Best friend; Wants to be with; Would like to work with; Keep together with; Preferred partner; "
    "2nd choice; No. 1 friend; Must be in the same team as; Who would you like to sit next to?"
)
UNCLEAR = (
    "Disruptive together; Picks on; Unhappy next to; Loud with friend; Friendless without; Avoid splitting from; "
    "Problems when apart; Separation anxiety; Adjacent to; Overlaps with; Conflict mediator; Friend ❌; Together (-); "
    "Wants revenge on; Likes to tease; Ex-friend; Too friendly with; Cannot be apart from; Not without; Pair; "
    "Sit with (bad idea); Hates being away from; Never fights with; Love rival; Requested a move from; Helper 2; "
    "Keep from friend; Together: no; Problem partner; Split with"
)


@pytest.mark.parametrize(
    ("heading", "said"),
    [
        *((heading, "2 pairs to keep apart") for heading in APART.split("; ")),
        *((heading, "2 pairs better together") for heading in TOGETHER.split("; ")),
        *((heading, "leaves it unclear which way") for heading in UNCLEAR.split("; ")),
    ],
)
def test_a_direction_is_taken_only_from_a_heading_whose_words_are_all_known(cli, saved, heading, said):
    printed = run(cli, saved, "groups f.csv -c 2 --pairs p.csv", f=NAMES, p=f"Pupil,{heading}\nAnn,Bo\nCy,Di\n")
    assert said in printed.err and "warning" not in printed.err


@pytest.mark.parametrize("text", ["a,b,times noisy together\nAnn,Bo,3\n", "a,b,kind\nAnn,Bo,noisy together\n"])
def test_nor_is_it_taken_from_part_of_a_value(cli, saved, text):
    assert "unclear which way" in run(cli, saved, "groups f.csv -c 2 --pairs p.csv", f=NAMES, p=text).err


def test_in_a_graph_part_of_a_heading_is_a_guess(cli, saved):
    printed = run(cli, saved, "solve f.csv -c 2", f="Pupil,Happy next to\nAnn,Bo\nCy,Di\n")
    assert printed.json["rigidity"] == -2 and "better together, from some of its words" in printed.err


@pytest.mark.parametrize(
    "text",
    [
        "Code,Town,Ayr,Ely,Rye\n01,Ayr,0,3,7\n02,Ely,3,0,4\n03,Rye,7,4,0\n",
        "Town,Code,Ayr,Ely,Rye\nAyr,11,0,3,7\nEly,12,3,0,4\nRye,13,7,4,0\n",
        "Ayr,1 High St,0,,\nEly,9 Low Rd,3,0,\nRye,4 Mill Ln,7,4,0\n",
    ],
)
def test_a_matrix_may_have_two_columns_of_labels(cli, saved, text):
    answer = run(cli, saved, "cluster f.csv -c 1", f=text).json
    assert (answer["diameter"], list(answer["coloring"])) == (7, ["Ayr", "Ely", "Rye"])


def test_rows_of_desks_are_not_offered_as_seats(cli, saved):
    files = {"f": "student,exam\np,A\np,B\n", "r": "room,rows,desks per row\nOak,8,5\nAsh,5,9\n"}
    printed = run(cli, saved, "exams f.csv -c 2 --rooms r.csv", **files)
    assert printed.status == 2 and "no column for 'seats'" in printed.err


@pytest.mark.parametrize(
    ("text", "more"),
    [
        ("name,friend\nAl Lee,Bo R\nAl Fox,Bo D\nBo Roe,\nBo Day,\n", []),
        ("id,friend\nal1,br3 - Bo Roe\naf2,Bo Day (bd4)\nbr3,\nbd4,\n", []),
        ("mail,name,friend\na@x,Al Lee,Bo Roe\nb@x,Al Fox,Bo Day\nc@x,Bo Roe,\nd@x,Bo Day,\n", ["--column", "name=1"]),
    ],
)
def test_people_are_found_by_an_initial_a_number_or_another_column(cli, saved, text, more):
    first, second, third, fourth = (
        run(cli, saved, "groups f.csv -c 2 --friends friend", *more, f=text).json["coloring"].values()
    )
    assert (first, second) == (third, fourth)


def test_cells_of_a_roster_that_are_easily_mistaken(cli, saved):
    text = "name,party,free,extra\nAl,Al,\"['Mon', 'Tue']\",0\nBo,Lees,['Tue'],1\nCy,Lees,,1\nDi,,,1\n"
    printed = run(cli, saved, "groups f.csv -c 1 --together party --alike free --sizes extra", f=text)
    assert printed.status == 0 and printed.json["objective"] == 0
    assert "gives no place to 'Al'" in printed.err and "fits any group" not in printed.err
    printed = run(cli, saved, "groups f.csv -c 1 --alike am --alike pm", f="name,am,pm\nAl,Mon,\nBo,,Tue\n")
    assert "blank under 'am', 'pm' fits any group" in printed.err


@pytest.mark.parametrize(
    ("spare", "guesses"), [("time", []), ("air distance", ["left out column 'air distance'"])], ids=["other", "rival"]
)
def test_a_list_of_dissimilarities_accounts_for_its_columns(cli, saved, spare, guesses):
    printed = run(cli, saved, "cluster f.csv -c 2", f=f"from,to,{spare},distance\na,b,9,4\na,c,2,9\nb,c,3,5\n")
    read = printed.json["input"]
    assert printed.json["diameter"] == 4 and read["columns"]["distance"] == "distance"
    assert all(told in guess for told, guess in zip(guesses, read["guesses"], strict=True))


def test_a_precomputed_metric_does_not_settle_the_column_of_a_list(cli, saved):
    printed = run(cli, saved, "cluster f.csv -c 2 --metric precomputed", f="from,to,km,h\na,b,9,4\na,c,2,9\nb,c,3,5\n")
    assert "column 'km' for 'distance'" in printed.json["input"]["guesses"][0]


@pytest.mark.parametrize(
    ("command", "text", "labels"),
    [
        ("solve", "0,1\n" + RING, "Ayr,Bath,Cork,Derby,Ely"),
        ("solve", "0,1,2\nAyr,Bath,Ely\nBath,Ayr,\nCork,Ely,\nEly,Ayr,Cork\n", "Ayr,Bath,Cork,Ely"),
        ("map", ",0,1\n0,Ayr,Bath\n1,Bath,Cork\n2,Cork,Ely\n3,Ely,Ayr\n", "Ayr,Bath,Cork,Ely"),
        ("exams", "0,1\nAnn,Art\nAnn,Law\nBo,Art\nCy,Law\n", "Art,Law"),
        ("groups", ",0\n0,Ann\n1,Bo\n2,Cy\n3,Di\n", "Ann,Bo,Cy,Di"),
        ("solve", "0,1\n1,2\n2,3\n3,4\n4,1\n", "0,1,2,3,4"),
        ("solve --no-header", "0,1\n" + RING, "0,1,Ayr,Bath,Cork,Derby,Ely"),
    ],
)
def test_the_positions_that_pandas_writes_above_words_are_headings(cli, saved, command, text, labels):
    assert sorted(run(cli, saved, f"{command} f.csv -c 3", f=text).json["coloring"]) == labels.split(",")


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_a_period_is_never_named_by_its_end(cli, saved, order):
    rows = [("date", "start", "end"), ("2027-05-13", "09:00", "12:00"), ("2027-05-13", "13:00", "15:00")]
    periods = "".join(",".join(row[i] for i in order) + "\n" for row in rows)
    answer = run(cli, saved, "exams f.csv -c p.csv", f="student,exam\nAnn,Art\nAnn,Law\n", p=periods).json
    assert [name[-5:] for name in answer["color_names"]] == ["09:00", "13:00"]


@pytest.mark.parametrize(
    ("text", "vertices", "conflicts"),
    [
        ("a,i,j,b\nb,j\ni,b\nj,a\nc,i,j\n", 5, 7),
        ("node,to1,to2,to3\na,i,j,b\nb,j\ni,b\nj,a\nc,i,j\n", 5, 7),
        ("Person,Avoid\nAnn,Bo,Cy,Di\nBo,Cy\nCy,Di,Ed\nDi,Ed\nEd,Ann,Bo\n", 5, 9),
    ],
)
def test_every_row_of_a_list_is_read_to_its_end(cli, saved, text, vertices, conflicts):
    read = run(cli, saved, "solve f.csv -c 5", f=text).json["input"]
    assert (read["vertices"], read["conflicts"]) == (vertices, conflicts)


@pytest.mark.parametrize(
    ("command", "one", "other", "warns"),
    [
        ("groups names.csv -c 2 --past", "1", "\uff11", True),
        ("groups names.csv -c 3 --check", "Oak", "Oak.", True),
        ("groups names.csv -c 3 --start", "1", "\uff11", True),
        ("groups names.csv -c 2 --past", "Oak", "oak", False),
        ("solve pairs.csv -c colors.csv --start", "Oak", "Oak.", True),
        ("solve pairs.csv -c colors.csv --start", "Oak", "oak", False),
    ],
)
def test_groups_that_are_nearly_named_alike_are_told_of_if_they_stay_apart(cli, saved, command, one, other, warns):
    files = {"names": NAMES, "pairs": "u,v\nAnn,Cy\nBo,Di\n", "colors": "name\nOak\nElm\n"}
    plan = f"name,group\nAnn,{one}\nBo,{other}\nCy,Elm\nDi,Elm\n"
    assert ("read as different" in run(cli, saved, command, "plan.csv", plan=plan, **files).err) == warns


def test_points_that_go_by_an_index_beside_their_names_are_a_guess(cli, saved):
    points = ",0,1,2\n0,ash,1.0,2.0\n1,bay,1.5,2.2\n2,elm,7.0,8.0\n3,fig,7.5,8.1\n"
    (guess,) = run(cli, saved, "cluster points.csv -c 2", points=points).json["input"]["guesses"]
    assert "left out names such as 'ash'; give --column label=1-1 if that is right, or --column label=0" in guess
    for column, first in (("1-1", "0"), ("0", "ash")):
        assert first in run(cli, saved, f"cluster points.csv -c 2 --strict --column label={column}").json["coloring"]


def test_someone_who_is_spelled_in_two_ways_is_counted_once(cli, saved):
    pairs = "name,avoid\nAnn,Cy\nANN,Di\n"
    printed = run(cli, saved, "groups names.csv -c 2 --pairs pairs.csv", names=NAMES, pairs=pairs)
    assert "3 people ('Ann', 'Cy', 'Di')" in printed.err


@pytest.mark.parametrize(
    ("cell", "count"), [("Bo Roe Cy Day", 1), ("[Bo Roe Cy Day]", 1), ("Bo Roe de Witt", 0), ("Bo Roe", 0)]
)
def test_two_word_names_with_only_blanks_between_them_are_a_guess(cli, saved, cell, count):
    pairs = f"u,v\nAnn Lee,{cell}\nBo Roe,Cy Day\nCy Day,Ann Lee\n"
    guesses = run(cli, saved, "solve pairs.csv -c 3", pairs=pairs).json["input"]["guesses"]
    assert ["for one label" in guess for guess in guesses] == [True] * count


@pytest.mark.parametrize(
    "text",
    [
        ",E1,E2,E3\nAnn,1,0,0\nBo,1,0,1\nCy,0,0,1\n",
        "Name,E1,E2,E3\nAnn,x,,\nBo,x,,x\nCy,,,x\nTotal,2,0,2\n",
        "week,Ann,Bo,Cy\nE1,x,x,\nE2,,,\nE3,,x,x\n",
        "Spring register\n\nName,E1,E2,E3\nAnn,x,,\nBo,x,,x\nCy,,,x\n",
    ],
)
def test_a_history_may_be_a_sheet_of_ticks(settled, saved, text):
    assert settled(read_history, saved(text)) == {"E1": [("Ann", "Bo")], "E2": [], "E3": [("Bo", "Cy")]}


def test_two_columns_of_ticks_are_pairs_only_under_the_headings_of_pairs(settled, saved):
    assert settled(read_history, saved(",E1,E2\nAnn,1,0\nBo,1,1\nCy,0,1\n"))["E1"] == [("Ann", "Bo")]
    assert settled(read_history, saved("week,u,v\nw1,0,1\nw2,1,0\n"))["w1"] == [("0", "1")]


@pytest.mark.parametrize("rows", ["Ann,2,3,0\nBo,0,4,2\nCy,1,0,5\n", "Ann,1,1,0\nAnn,0,1,1\nCy,1,0,0\n"])
def test_no_column_of_counts_is_offered_for_the_vertices_of_a_history(cli, saved, rows):
    printed = run(cli, saved, "history sheet.csv -c 2", sheet=f",E1,E2,E3\n{rows}")
    assert printed.status == 2 and "sheet of counts" in printed.err and "--column" not in printed.err


@pytest.mark.parametrize(
    ("text", "first", "guesses"),
    [
        ("week,Ann,Bo,Cy\n1,x,x,\n2,,x,x\n3,x,,x\n", "1", 0),
        ("Name,Term 1,Term 2,Term 3\nAnn,x,,x\nBo,x,x,\nCy,,x,x\n", "Term 1", 0),
        (",Ann,Bo,Cy\n2026-03-01,x,x,\n2026-03-02,,x,x\n2026-03-03,x,,x\n", "2026-03-01", 1),
        ("week,topic,Ann,Bo,Cy\n1,tax,x,x,\n2,law,,x,x\n3,art,x,,x\n", "1", 1),
    ],
)
def test_headings_or_dates_say_which_way_a_sheet_of_ticks_lies(cli, settled, saved, text, first, guesses):
    assert settled(read_history, saved(text))[first] == [("Ann", "Bo")]
    assert len(run(cli, saved, "history sheet.csv -c 2", sheet=text).json["input"]["guesses"]) == guesses


def test_ticks_that_are_left_out_are_named_and_can_be_chosen(cli, settled, saved):
    sheet = "week,backup,batch,report,index\n1,x,x,,\n2,,x,x,x\n3,x,,x,\n"
    assert settled(read_history, saved(sheet))["1"] == [("backup",)]
    assert "the ticks under 'batch'" in run(cli, saved, "history sheet.csv -c 2", sheet=sheet).err
    chosen = run(cli, saved, "history sheet.csv -c 2 --column occasion=week --column vertex=2-5").json
    assert len(chosen["coloring"]) == 4 and not chosen["input"]["guesses"]


def test_chosen_columns_of_ticks_are_exams(cli, saved):
    sheet = "Student,MA,PH,CH\nAnn,x,,x\nBo,x,x,\nCy,,x,x\n"
    printed = run(cli, saved, "exams sheet.csv -c 3 --column student=1 --column exam=2-3", sheet=sheet)
    assert set(printed.json["coloring"]) == {"MA", "PH"}
    lists = "student,e1,e2,e3\nAnn,0,1,2\nBo,1,0,3\nCy,1,0,\n"
    assert set(run(cli, saved, "exams lists.csv -c 4 --column exam=2-4", lists=lists).json["coloring"]) == set("0123")


def test_two_columns_may_name_the_rows_of_a_sheet_of_ticks(cli, saved):
    sheet = "year,week,Ann,Bo,Cy\n2025,1,x,x,\n2025,2,,x,x\n2026,1,x,,x\n2026,2,x,x,x\n"
    way = "--layout matrix --column occasion=year --column occasion=week"
    assert way in run(cli, saved, "history sheet.csv -c 2", sheet=sheet).err
    assert run(cli, saved, f"history sheet.csv -c 2 {way}").json["input"]["occasions"] == 4


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("Name,Mon,Tue,Mon\nAnn,x,,x\nBo,x,x,\nCy,,x,x\n", "'Mon' comes twice"),
        ("Name,w1,w2,w3\nAnn,P,A,P\nBo,P,P,A\nCy,A,P,P\n", "write 0 or 1"),
    ],
)
def test_a_sheet_that_cannot_be_read_is_refused_with_the_cause(cli, saved, sheet, cause):
    printed = run(cli, saved, "history sheet.csv -c 2", sheet=sheet)
    assert printed.status == 2 and cause in printed.err


def test_the_columns_that_look_most_like_a_start_and_an_end_are_offered_first(cli, saved):
    shifts = "1,1,1,1700003600,1700032400\n2,2,2,1700003600,1700032400\n3,1,1,1700090000,1700118800\n"
    assert "give --column start=4 --column end=5," in run(cli, saved, "assign shifts.csv -c 2", shifts=shifts).err
