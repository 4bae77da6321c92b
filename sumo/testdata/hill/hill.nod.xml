<nodes>
    <node id="a" x="0" y="0" z="10"/>
    <node id="b" x="300" y="0" z="16"/>
    <node id="c" x="600" y="0" z="13"/>
    <node id="d" x="300" y="200" z="16"/>
</nodes>
