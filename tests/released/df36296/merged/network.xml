<railml xmlns="https://www.railml.org/schemas/2021" version="2.5" xml:lang="de">
  <infrastructure id="inf">
    <operationControlPoints>
      <ocp id="o1" code="SIO" name="Sitten">
        <additionalName name="Sion" xml:lang="fr"/>
      </ocp>
      <ocp id="o2" code="GE" name="Genf">
        <additionalName name="Genève" xml:lang="fr"/>
        <additionalName name="Ginevra" xml:lang="it"/>
      </ocp>
      <ocp id="o3" code="BI" name="Biel">
        <additionalName name="Bienne" xml:lang="fr"/>
      </ocp>
      <ocp id="o4" code="BR" name="Brig"/>
    </operationControlPoints>
  </infrastructure>
</railml>
