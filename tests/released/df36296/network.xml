<railml xmlns="https://www.railml.org/schemas/2021" version="2.5" xml:lang="de">
  <infrastructure id="inf">
    <operationControlPoints>
      <ocp id="o1" code="SIO" name="Sitten"/>
      <ocp id="o2" code="GE" name="Genf"/>
      <ocp id="o3" code="BI" name="Biel"/>
      <ocp id="o4" code="BR" name="Brig"/>
    </operationControlPoints>
  </infrastructure>
</railml>
