"""A user's own TraCI script: it adds trucks, removes one, and watches them all."""
import json
import os
import sys

sys.path.append(os.path.join(os.environ["SUMO_HOME"], "tools"))
import traci

traci.init(int(sys.argv[1]), host="127.0.0.1")
traci.setOrder(int(sys.argv[2]))
traci.vehicletype.copy("car", "lorry")
traci.vehicletype.setVehicleClass("lorry", "trailer")
traci.vehicletype.setMaxSpeed("lorry", 22)

seen = {"Readings": 0}
modes, types = set(), set()
for step in range(1000):
    if step in (10, 35, 60):
        traci.vehicle.add("lorry%d" % step, "r", "lorry", departSpeed="22")
    if step == 400:
        traci.vehicle.remove("lorry60")
    traci.simulationStep()
    if "car" in traci.simulation.getDepartedIDList():
        traci.vehicle.subscribe("car", [traci.constants.VAR_LANEPOSITION])
    if traci.constants.VAR_LANEPOSITION in (traci.vehicle.getSubscriptionResults("car") or {}):
        seen["Readings"] += 1
    if step > 40:
        modes.add(traci.vehicle.getSpeedMode("lorry35"))
        types.add(traci.vehicle.getTypeID("lorry35"))

seen["LeastSpeedMode"] = min(modes)
seen["Types"] = sorted(types)
seen["SpeedMode"] = traci.vehicle.getSpeedMode("lorry35")
seen["LaneChangeMode"] = traci.vehicle.getLaneChangeMode("lorry35")
traci.close()
print(json.dumps(seen))
