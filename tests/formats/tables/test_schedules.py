"""Schedules, with their times written in many ways."""

import datetime

import pytest

import robust_coloring as rc
from robust_coloring.applications.assign.reading import read_schedule
from robust_coloring.formats.source import load

SPANS = [(0, 90), (875, 995), (1470, 1515)]  # from 08:30 on Friday 13 March 2026


def spans(path, times=(), **options):
    return spans_of(load(path, **options), times)


def spans_of(source, times=()):
    tasks = read_schedule(source, times).tasks
    first = min(start for _, start, _ in tasks)
    return [(round(start - first, 3), round(end - first, 3)) for _, start, end in tasks]


def written(header, row):
    origin = datetime.datetime(2026, 3, 13, 8, 30)
    moments = [[origin + datetime.timedelta(minutes=minutes) for minutes in span] for span in SPANS]
    rows = (
        row.format(i=i, s=s, e=e, m=(e - s).seconds // 60, h=(e - s).seconds / 3600) for i, (s, e) in enumerate(moments)
    )
    return "\n".join([header, *rows]).strip()


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Schicht;Datum;Beginn;Ende", "S{i};{s:%d.%m.%Y};{s:%H:%M};{e:%H:%M}"),
        ("vuoro;päivä;alku;loppu", "S{i};{s:%d.%m.%y};{s:%H:%M};{e:%H:%M}"),
        ("", "S{i},{s:%Y-%m-%d},{s:%H:%M},{e:%H:%M}"),
        ("", "{s:%Y-%m-%d %H:%M},{e:%Y-%m-%d %H:%M}"),
        ("loppu,nimi,alku", "{e:%d/%m/%Y %H:%M},S{i},{s:%d/%m/%Y %H:%M}"),
        ("Event,Room,Starts,Ends", 'S{i},7,"{s:%a, %b %d, %Y %I:%M %p}","{e:%a, %b %d, %Y %I:%M %p}"'),
        ("id,start,end", "S{i},{s:%Y%m%dT%H%M%S}Z,{e:%Y%m%dT%H%M%S}Z"),
        ("id,day,from,to", "S{i},{s:%A},{s:%I:%M%p},{e:%I:%M%p}"),
        ("id,day,start,end", "S{i},{s.day},{s:%Hh%M},{e:%Hh%M}"),
        ("id,date,start,end", "S{i},{s:%Y%m%d},{s:%H%M},{e:%H%M}"),
        ("id,date,slot", "S{i},{s:%d-%b-%y},{s:%I:%M %p} \u2013 {e:%I:%M %p}"),
        ("id,date,slot", "S{i},{s:%d %B},{s:%H%M}-{e:%H%M}"),
        ("id,when,start,end", "S{i},{s:%d/%m},{s:%H:%M},{e:%H:%M}"),
        ("id,start,end", "S{i},{s:%a %H:%M},{e:%a %H:%M}"),
        ("id,date,start,end", "S{i},{s:%Y-%m-%d},{s:%H.%M},{e:%H.%M}"),
        ("id,when", "S{i},{s:%Y-%m-%d %H:%M} to {e:%H:%M}"),
        ("id,start,Duration (hours)", "S{i},{s:%Y-%m-%d %H:%M},{h}"),
        ("id,date,time,length", "S{i},{s:%Y-%m-%d},{s:%H:%M},{m} min"),
        ("id,start,end,minutes", "S{i},{s:%Y-%m-%d %H:%M},{e:%Y-%m-%d %H:%M},{m}"),
        ("Flight,Date,STD,STA", "S{i},{s:%Y-%m-%d},{e:%H:%M},{s:%H:%M}"),
        ("fl,arr_date,arr_time,dep_date,dep_time", "S{i},{s:%Y-%m-%d},{s:%H:%M},{e:%Y-%m-%d},{e:%H:%M}"),
        ("fl,Actual start,Planned start,Planned end", "S{i},{e:%Y-%m-%d %H:%M},{s:%Y-%m-%d %H:%M},{e:%Y-%m-%d %H:%M}"),
        ("Room plan,,\nid,started_at,ended_at", "S{i},{s:%Y-%m-%d %H:%M:%S},{e:%Y-%m-%d %H:%M:%S}"),
    ],
)
def test_one_schedule_however_it_is_written(saved, settled, header, row):
    assert settled(spans_of, saved(written(header, row))) == SPANS


def test_the_order_of_day_and_month_is_asked_only_where_it_matters(saved):
    text = "id,date,start,end\na,01/02/2026,9:00,10:00\nb,{},9:00,10:00\n"
    assert spans(saved(text.format("01/02/2026")))[1][0] == 0
    assert spans(saved(text.format("13/02/2026")))[1][0] == 12 * 1440
    path = saved(text.format("02/02/2026"))
    with pytest.raises(rc.InputError, match="--times dmy or --times mdy"):
        spans(path)
    assert [spans(path, [order])[1][0] // 1440 for order in ("dmy", "mdy")] == [1, 31]


def test_numbers_that_may_be_clock_times_are_asked_about(saved):
    path = saved("id,start,end\na,830,915\nb,945,1030\nc,1100,1245\n")
    with pytest.raises(rc.InputError, match="--times hhmm"):
        spans(path)
    assert (spans(path, ["hhmm"])[0], spans(path, ["numbers"])[0]) == ((0, 45), (0, 85))


def test_a_row_on_several_weekdays_is_a_task_on_each(saved):
    path = saved("course,days,time\na,MWF,9:00-9:50\nb,TuTh,11-1pm\n")
    assert spans(path) == [(0, 50), (2880, 2930), (5760, 5810), (1560, 1680), (4440, 4560)]


FLIGHTS = [  # the origin, the destination, the local times, the minutes in the air and the delay
    ("ATL", "BHM", "0900", "0855", "55.00", "4.00"),
    ("ATL", "LAX", "2330", "0130", "300.00", ""),
    ("LAX", "ATL", "0600", "1330", "270.00", "-8.00"),
]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            "Year,Quarter,Month,DayofMonth,DayOfWeek,FlightDate,Reporting_Airline,Tail_Number,"
            "Flight_Number_Reporting_Airline,OriginAirportID,Origin,OriginCityName,Dest,CRSDepTime,DepTime,DepDelay,"
            "DepDel15,DepTimeBlk,TaxiOut,WheelsOff,TaxiIn,CRSArrTime,ArrTime,ArrDelay,ArrDelayMinutes,ArrTimeBlk,"
            "Cancelled,CRSElapsedTime,ActualElapsedTime,AirTime,Flights,CarrierDelay,FirstDepTime,",
            '2026,1,1,2,5,2026-01-02,"ZZ","N1","7",10397,"{0}","Some, GA","{1}","{2}","1111",3.00,0.00,"0900-0959",'
            '9.00,"1120",5.00,"{3}","1212",{5},0.00,"1200-1259",0.00,{4},61.00,47.00,1.00,,"",',
        ),
        (
            "FL_DATE,OP_UNIQUE_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_TIME,DEP_DELAY,CRS_ARR_TIME,"
            "ARR_TIME,ARR_DELAY,CRS_ELAPSED_TIME",
            "1/2/2026 12:00:00 AM,ZZ,7,{0},{1},{2},,3.00,{3},,{5},{4}",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:.*an origin and a destination")
def test_flights_between_time_zones_come_onto_one_clock(saved, header, row):
    path = saved("\n".join([header, *(row.format(*flight) for flight in FLIGHTS)]))
    assert spans(path) == [(0, 55), (870, 1170), (0, 270)]
    schedule = read_schedule(load(path))
    assert ([task[0] for task in schedule.tasks], schedule.delays) == (["7", "7 #2", "7 #3"], [4, -8])


def test_a_week_with_a_column_for_each_day_is_not_read_in_silence(saved):
    path = saved("time,Mon,Tue,Wed\n9:00-10:00,Art,Latin,Art\n10:00-11:00,Music,,Latin\n")
    with pytest.warns(rc.InputWarning, match="'Mon', 'Tue', 'Wed' are days; give --column start=time"):
        spans(path)
    assert spans(path, columns={"start": "time"}) == [(0, 60), (60, 120)]


def test_the_days_of_flights_count_under_a_heading_for_the_start(saved):
    path = saved("Start Date,departure,arrival\n13,10:00,11:00\n14,10:00,11:00\n")
    assert spans(path) == [(0, 60), (1440, 1500)]
