\ Two ferries carry twelve cars.
Minimize
 cost: 30 sail_Zoë + 2 cars_Zoë + 3 cars_Ann
Subject To
 all: cars_Zoë + cars_Ann >= 12
 room: cars_Zoë - 10 sail_Zoë <= 0
Bounds
 cars_Ann <= 8
Binary
 sail_Zoë
End
