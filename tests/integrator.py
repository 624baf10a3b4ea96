"""An integrator that shares nothing with the engine: backward Euler on the nodal equations, in 70 digits, with 2^80
steps between two edges. The step's matrix is squared over and over, so that takes only 80 products."""
from decimal import Decimal, getcontext
from operator import mul

getcontext().prec = 70
HALVINGS, SAMPLES = 80, 64


def product(a, b):
    columns = list(zip(*b))
    return [[sum(map(mul, row, column)) for column in columns] for row in a]


def applied(matrix, vector):
    return [sum(map(mul, row, vector)) for row in matrix]


def solved(a, b):
    rows = [left + right for left, right in zip(a, b)]
    for i in range(len(rows)):
        best = max(range(i, len(rows)), key=lambda k: abs(rows[k][i]))
        rows[i], rows[best] = rows[best], rows[i]
        rows[i] = [value / rows[i][i] for value in rows[i]]
        rows = [row if k == i else [x - row[i] * y for x, y in zip(row, rows[i])] for k, row in enumerate(rows)]
    return [row[len(a):] for row in rows]


class Integrator:
    """E x' + G x = 0, where x has the nodes' voltages, the branches' currents, the output's integral and a 1."""

    def __init__(self, parts):
        self.parts = [part.split() for part in parts]
        nodes = {node for name, *words in self.parts for node in words[:3 if name[0] == "U" else 2]} - {"0"}
        self.names = [*sorted(nodes), *(name for name, *_ in self.parts if name[0] in "LVU"), "pin", "area", "one"]
        self.x = [Decimal(name == "one") for name in self.names]

    def equations(self, volts, ohms):
        e, g = ([[Decimal(0)] * len(self.names) for _ in self.names] for _ in range(2))

        def add(matrix, rows, columns, size):
            for row, row_sign in zip(rows, (1, -1)):
                for column, column_sign in zip(columns, (1, -1)):
                    if "0" not in (row, column):
                        matrix[self.names.index(row)][self.names.index(column)] += Decimal(size) * row_sign * column_sign

        for name, plus, minus, last in self.parts:
            ends = (plus, minus)
            if name[0] == "R":
                add(g, ends, ends, 1 / Decimal(last))
            elif name[0] == "C":
                add(e, ends, ends, last)
            else:
                add(g, [last] if name[0] == "U" else ends, [name], 1)
                add(g, [name], ends, -1)
            if name[0] == "L":
                add(e, [name], [name], last)
            if name[0] == "V":
                add(g, [name], ["one"], last)
        add(g, ["pwm"], ["pin"], -1)
        add(g, ["pin"], ["pin"], 1 if ohms == "open" else ohms)
        if ohms != "open":
            add(g, ["pin"], ["pwm"], 1)
            add(g, ["pin"], ["one"], -volts)
        add(e, ["one"], ["one"], 1)
        add(e, ["area"], ["area"], 1)
        add(g, ["area"], ["out"], -1)
        return e, g

    def sampler(self, volts, ohms, length):
        """The matrix for one of the SAMPLES equal parts of a stretch."""
        e, g = self.equations(volts, ohms)
        h = Decimal(length) / SAMPLES / 2 ** HALVINGS
        step = solved([[x + h * y for x, y in zip(*rows)] for rows in zip(e, g)], e)
        for _ in range(HALVINGS):
            step = product(step, step)
        return step

    def play(self, sampler):
        """Returns the output at the end of each part."""
        outputs = []
        for _ in range(SAMPLES):
            self.x = applied(sampler, self.x)
            outputs.append(self.value("out"))
        return outputs

    def value(self, name):
        return float(self.x[self.names.index(name)])
