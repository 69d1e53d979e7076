"""Small instances written for these tests. The first three hold the same project."""

SM = """\
************************************************************************
projects                      :  1
jobs (incl. supersource/sink ):  4
horizon                       :  20
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
************************************************************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      2      0       12        1       12
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     3       4    1
  3      1    12       2    0
  4      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  R 2
    5   11
************************************************************************
"""

RCP = "4 2\n5 11\n0 0 0 2 2\n3\n3 4 1 1 4\n12 2 0 1 4\n0 0 0 0\n"

MM = (
    SM.replace("renewable                 :  2", "renewable                 :  1")
    .replace(":  0   N", ":  1   N")
    .replace("R 2", "N 1")
    .replace("   2        1          1", "   2        2          1")
    .replace("  3      1    12", "         2     6       1    7\n  3      1    12")
)

SCH = """\
2\t1\t0\t0
0\t1\t2\t1\t2\t[0]\t[0]
1\t1\t2\t2\t3\t[1]\t[3]
2\t1\t2\t1\t3\t[-4]\t[5]
3\t1\t0
0\t1\t0\t0
1\t1\t3\t6
2\t1\t5\t7
3\t1\t0\t0
10
"""

SCH_MODES = """\
2 1 1 0
0 1 2 1 2 [0 0] [0 0]
1 2 2 2 3 [1 1 1 1] [3 6]
2 2 2 1 3 [-7 -10 -7 -10] [5 2]
3 1 0
0 1 0 0 0
1 1 3 6 2
  2 6 3 1
2 1 5 7 4
  2 2 9 8
3 1 0 0 0
10 9
"""

RCMP = """\
2
1
6

2 0
1
4 5 1 1:2
0 0 0

2 7
1
2 3 1 2:2
1 6 0
"""

DEF = """\
==========================================================
File name: small.def
==========================================================
General characteristics:
Tasks: 3
Resources: 2
Precedence relations: 2
Number of skill types: 2
==========================================================
ResourceID \t Salary \t Skills
1\t \t \t20.5\t \t Q0: 1 \t  Q1: 0
2\t \t \t40.0\t \t Q1: 2
==========================================================
TaskID \t Duration \t Skill \t Predecessor IDs
1\t \t \t10\t Q0: 1
2\t4\tQ1:\t2
3\t \t \t6\t Q1: 0\t \t1\t2
==========================================================
"""

ALL = {
    "a.sm": SM,
    "a.mm": MM,
    "a.rcp": RCP,
    "a.sch": SCH,
    "modes.sch": SCH_MODES,
    "a.rcmp": RCMP,
    "a.def": DEF,
}
