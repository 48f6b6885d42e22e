<railml xmlns="https://www.railml.org/schemas/2021">
  <infrastructure id="inf" xml:lang="de">
    <ocp id="o1" code="GE" name="Genf">
      <additionalName name="Genève" xml:lang="fr"/>
    </ocp>
    <ocp id="o2" name="Sitten"><additionalName name="Sion" xml:lang="fr"/></ocp>
    <annotation id="a1"><text>Zug fällt aus</text><text xml:lang="fr">Train supprimé</text></annotation>
    <annotation id="a2"><text>Zug fällt aus</text><text xml:lang="fr">Train supprimé</text></annotation>
    <annotation id="a3"><text>Zug fällt aus</text></annotation>
    <annotation id="a4"><text>Kein Speisewagen
Kein Velowagen</text><text xml:lang="fr">Sans restaurant
Sans vélos</text></annotation>
    <annotation id="a5"><text>Ruhezone</text></annotation>
    <annotation id="a6"><text>Familienwagen</text></annotation>
    <annotation id="a7"><text>Ab Gleis 4</text></annotation>
  </infrastructure>
</railml>
