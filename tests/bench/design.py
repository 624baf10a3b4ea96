"""A long sweep and a three-stage design, as whole commands."""
from common import cost_of, judge

sweep = cost_of("sweep", "two-stages", "source.duty=0:1:10000", "--json").seconds
design = cost_of("design", "--frequency", 490, "--ripple", "10mV", "--stages", 3).seconds
judge("Seconds for a sweep of 10,000 points, with two stages", sweep, "< 1", sweep < 1)
judge("Seconds for a design of three stages", design, "< 1", design < 1)
