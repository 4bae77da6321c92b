<types>
    <type id="fast" speed="30" priority="2">
        <restriction vClass="truck" speed="22"/>
    </type>
    <type id="slow" speed="25" priority="2">
        <restriction vClass="truck" speed="18"/>
    </type>
</types>
