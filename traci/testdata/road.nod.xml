<!-- road.net.xml is what netconvert makes of this file and road.edg.xml, without internal links. -->
<nodes>
    <node id="a" x="0" y="0" z="0"/>
    <node id="b" x="400" y="0" z="0"/>
    <node id="c" x="700" y="0" z="15"/>
</nodes>
