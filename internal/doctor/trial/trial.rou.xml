<?xml version="1.0" encoding="UTF-8"?>
<routes>
    <vType id="trailer" vClass="trailer" speedDev="0"/>
    <vehicle id="truck" type="trailer" depart="0" departSpeed="20">
        <route edges="road"/>
    </vehicle>
</routes>
