"""The script that a user would write instead: drive the trucks, and account all fuel.

Usage: drive.py traci|libsumo|simpla SUMO [SUMO OPTIONS]

Every vehicle is subscribed once, and nothing is polled. The trucks get a speed
in each step, from simpla or from a law that costs next to nothing.
"""

import importlib
import os
import sys
import time
from collections import defaultdict
from pathlib import Path
from types import ModuleType

# Last, so that an installed libsumo comes before the sources in this folder.
sys.path.append(os.path.join(os.environ["SUMO_HOME"], "tools"))
from traci import constants as tc  # noqa: E402

HERE = Path(__file__).parent
READINGS = (tc.VAR_SPEED, tc.VAR_DISTANCE, tc.VAR_FUELCONSUMPTION)
SET_SPEED = 25.0  # m/s
GAIN = 0.1  # share of the difference that is made up in a step


def drive(sumo: ModuleType, set_speeds: bool) -> tuple[float, float]:
    """Step to the end, and return the kilograms burnt and the kilometres driven."""
    step, end = sumo.simulation.getDeltaT(), sumo.simulation.getEndTime()
    fuel: defaultdict[str, float] = defaultdict(float)
    distance: dict[str, float] = {}
    trucks: set[str] = set()
    sumo.simulation.subscribe((tc.VAR_DEPARTED_VEHICLES_IDS,))
    for _ in range(round(end / step)):
        sumo.simulationStep()
        for vehicle in sumo.simulation.getSubscriptionResults()[tc.VAR_DEPARTED_VEHICLES_IDS]:
            sumo.vehicle.subscribe(vehicle, READINGS)
            if set_speeds and sumo.vehicle.getVehicleClass(vehicle) == "trailer":
                trucks.add(vehicle)
        for vehicle, values in sumo.vehicle.getAllSubscriptionResults().items():
            fuel[vehicle] += values[tc.VAR_FUELCONSUMPTION] * step
            distance[vehicle] = values[tc.VAR_DISTANCE]
            if vehicle in trucks:
                speed = values[tc.VAR_SPEED]
                sumo.vehicle.setSpeed(vehicle, speed + GAIN * (SET_SPEED - speed))
    return sum(fuel.values()) / 1e6, sum(distance.values()) / 1e3


def main(driver: str, command: list[str]) -> None:
    sumo = importlib.import_module("libsumo" if driver == "libsumo" else "traci")
    if driver == "simpla":
        command += ["--additional-files", str(HERE / "simpla.add.xml")]
    if driver == "libsumo":
        sumo.start(command)
    else:
        start_without_waiting(sumo, command)
    if driver == "simpla":
        importlib.import_module("simpla").load(str(HERE / "simpla.cfg"))
    kilograms, kilometres = drive(sumo, set_speeds=driver != "simpla")
    sumo.close()
    print(f"{kilograms:.1f} kg over {kilometres:.1f} km")


def start_without_waiting(traci: ModuleType, command: list[str]) -> None:
    """traci.start alone would sleep a whole second if SUMO is not yet listening."""
    sleep = time.sleep
    time.sleep = lambda _: sleep(0.01)
    traci.start(command, numRetries=1000)
    time.sleep = sleep


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
