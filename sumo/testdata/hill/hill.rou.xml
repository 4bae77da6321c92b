<routes>
    <vType id="car"/>
    <vType id="lorry" vClass="truck" emissionClass="HBEFA3/HDV_D_EU6"/>
    <route id="over" edges="up down"/>
    <flow id="cars" type="car" route="over" end="100" probability="0.3" departSpeed="max" departLane="best"/>
    <flow id="lorries" type="lorry" route="over" end="100" period="10" departSpeed="max"/>
</routes>
