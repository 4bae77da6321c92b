# Two lanes narrow to one, and a queue forms by itself. Trucks arrive one by one
# and find each other on the way.
format: 1
scenario: scenario/lane-drop.sumocfg
seeds: 10
