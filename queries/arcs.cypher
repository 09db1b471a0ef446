// One row for each road: what it carries, the most it may be raised by, and the cost of one unit of increase.
MATCH (:Junction)-[road:ROAD]->(:Junction)
RETURN road AS rel, road.capacity AS capacity, road.bound AS bound, road.weight AS weight, road.twoWay AS twoWay
