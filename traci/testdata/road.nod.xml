<!-- road.net.xml is made from this file and road.edg.xml:
     netconvert -n road.nod.xml -e road.edg.xml -o road.net.xml, with no internal links. -->
<nodes>
    <node id="a" x="0" y="0" z="0"/>
    <node id="b" x="400" y="0" z="0"/>
    <node id="c" x="700" y="0" z="15"/>
</nodes>
