<!-- A car follows a bus. Nobody dawdles or changes lane, so motion has closed forms.
     Each vehicle states its lane and speed of entry, because SUMO's defaults changed in 1.27. -->
<routes>
    <vType id="coach" vClass="bus" emissionClass="HBEFA3/Bus" length="12" minGap="3" tau="1.4"
           accel="1.2" decel="3.5" maxSpeed="26" speedFactor="0.8" speedDev="0" sigma="0" lcSpeedGain="0"/>
    <vType id="saloon" length="4.5" minGap="2" accel="2" speedDev="0" sigma="0" lcSpeedGain="0"/>
    <route id="through" edges="flat hill"/>
    <vehicle id="bus" type="coach" route="through" depart="0" departLane="0" departPos="60" departSpeed="0"/>
    <vehicle id="car" type="saloon" route="through" depart="0" departLane="0" departPos="10" departSpeed="0"/>
    <vehicle id="late" type="saloon" route="through" depart="150" departLane="0" departSpeed="0"/>
</routes>
