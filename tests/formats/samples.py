"""One small file in each format. `{note}` stands in a comment."""

CNF = """c {note}
p cnf 3 3
1 -2 0
2 3 0
-1 -3 0
"""
KNF = """c {note}
p knf 3 2
k 2 1 2 3 0
-1 -3 0
"""
OLD_WCNF = """c {note}
p wcnf 3 4 20
20 1 2 0
3 -1 0
5 -2 3 0
4 -3 0
"""
WCNF = """c {note}
h 1 2 0
3 -1 0
5 -2 3 0
4 -3 0
"""
OPB = """* #variable= 3 #constraint= 2
* {note}
min: +2 x1 -3 x2 x3 +1 ~x3 ;
+1 x1 +2 x2 +1 x3 >= 2 ;
+1 x1 -1 ~x3 = 0 ;
"""
WBO = """* #variable= 3 #constraint= 3
* {note}
soft: 6 ;
[2] +1 x1 +1 x2 >= 2 ;
[5] +1 x2 +1 x3 = 1 ;
-1 x1 -1 x2 >= -1 ;
"""
LP = """\\ {note}
Maximize
 profit: 1.5 x1 + 2 x2 - x3 + 4
Subject To
 c1: x1 + x2 + x3 <= 3
 c2: 0.1 x1 - 0.1 x3 >= -0.1
Bounds
 0 <= x3 <= 2
Generals
 x3
Binaries
 x1 x2
End
"""
MPS = """* {note}
NAME          sample
OBJSENSE
    MAX
ROWS
 N  profit
 L  c1
 G  c2
COLUMNS
    m1        'MARKER'                 'INTORG'
    x1        profit             1.5   c1                   1
    x1        c2                 0.1
    x2        profit               2   c1                   1
    x3        profit              -1   c1                   1
    x3        c2                -0.1
    m2        'MARKER'                 'INTEND'
RHS
    rhs       c1                   3   c2                -0.1
    rhs       profit              -4
BOUNDS
 BV bnd       x1
 BV bnd       x2
 UP bnd       x3                   2
ENDATA
"""

WEIGHTED_SOLUTIONS = {(0, 1, 0): 5, (0, 1, 1): 4, (1, 0, 0): 3, (1, 0, 1): 7, (1, 1, 0): 8, (1, 1, 1): 7}
PROGRAM_SOLUTIONS = {(0, 0, 0): 4, (0, 0, 1): 3, (0, 1, 0): 6, (0, 1, 1): 5, (1, 0, 0): 5.5, (1, 0, 1): 4.5}
PROGRAM_SOLUTIONS |= {(1, 0, 2): 3.5, (1, 1, 0): 7.5, (1, 1, 1): 6.5}
# The format, the text, and its solutions.
SAMPLES = {
    "cnf": ("cnf", CNF, dict.fromkeys([(0, 0, 1), (1, 1, 0)])),
    "knf": ("knf", KNF, dict.fromkeys([(0, 1, 1), (1, 1, 0)])),
    "old wcnf": ("wcnf", OLD_WCNF, WEIGHTED_SOLUTIONS),
    "wcnf": ("wcnf", WCNF, WEIGHTED_SOLUTIONS),
    "opb": ("opb", OPB, {(0, 1, 1): -3, (1, 1, 0): 3}),
    "wbo": ("wbo", WBO, {(0, 0, 1): 2, (0, 1, 0): 2, (1, 0, 1): 2}),
    "lp": ("lp", LP, PROGRAM_SOLUTIONS),
    "mps": ("mps", MPS, PROGRAM_SOLUTIONS),
}
