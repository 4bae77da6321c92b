<edges>
    <edge id="up" from="a" to="b" type="fast" numLanes="2">
        <lane index="1" disallow="truck"/>
    </edge>
    <edge id="down" from="b" to="c" type="slow" numLanes="2"/>
    <edge id="back" from="c" to="b" type="slow"/>
    <edge id="home" from="b" to="a" type="fast"/>
    <edge id="side" from="b" to="d" speed="14" allow="passenger bus"/>
</edges>
