<edges>
    <edge id="flat" from="a" to="b" numLanes="2" speed="30"/>
    <edge id="hill" from="b" to="c" numLanes="2" speed="25"/>
</edges>
