NAME ferries
ROWS
 N cost
 G all
 L room
COLUMNS
 whole 'MARKER' 'INTORG'
 sail_Zoë cost 30 room -10
 done 'MARKER' 'INTEND'
 cars_Zoë cost 2 all 1
 cars_Zoë room 1
 cars_Ann cost 3 all 1
RHS
 rhs all 12
BOUNDS
 UP bounds sail_Zoë 1
 UP bounds cars_Ann 8
ENDATA
