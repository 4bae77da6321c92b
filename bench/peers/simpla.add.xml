<additional>
    <vType id="truck-leader" vClass="trailer" length="16.5" minGap="2" maxSpeed="25" speedFactor="1" speedDev="0"/>
    <vType id="truck-follower" vClass="trailer" length="16.5" minGap="2" maxSpeed="25" speedFactor="1" speedDev="0" sigma="0"/>
</additional>
