<?xml version="1.0" encoding="UTF-8"?>
<net version="1.9">
    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,300.00,0.00" origBoundary="0.00,0.00,300.00,0.00" projParameter="!"/>
    <edge id="road" from="entry" to="exit" priority="1">
        <lane id="road_0" index="0" speed="25.00" length="300.00" shape="0.00,-1.60 300.00,-1.60"/>
    </edge>
    <junction id="entry" type="dead_end" x="0.00" y="0.00" incLanes="" intLanes="" shape="0.00,0.00 0.00,-3.20"/>
    <junction id="exit" type="dead_end" x="300.00" y="0.00" incLanes="road_0" intLanes="" shape="300.00,-3.20 300.00,0.00"/>
</net>
