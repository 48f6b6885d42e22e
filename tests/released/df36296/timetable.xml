<railml xmlns="https://www.railml.org/schemas/2021" version="2.5" xml:lang="de">
  <timetable id="tt">
    <annotations>
      <annotation id="a1"><text>Zug nach Genf</text></annotation>
      <annotation id="a2"><text>Bitte einsteigen.</text></annotation>
      <annotation id="a3"><text>Die Türen schliessen.</text></annotation>
      <annotation id="a4"><text>Auskunft unter 0848 44 66 88</text></annotation>
      <annotation id="a5"><text>Speisewagen geschlossen</text></annotation>
      <annotation id="a6"><text>Ruhezone</text></annotation>
      <annotation id="a7"><text>Der Lift ist heute ausser Betrieb</text></annotation>
      <annotation id="a8"><text>Zug nach Sitten</text></annotation>
      <annotation id="a9"><text>Bitte einsteigen. Die Türen schliessen.</text></annotation>
      <annotation id="a10"><text>Ersatzbus ab Sitten</text></annotation>
      <annotation id="a11"><text>Velos nur mit Reservation</text></annotation>
      <annotation id="a12"><text>Familienwagen</text></annotation>
      <annotation id="a13"><text>Der Lift ist morgen ausser Betrieb</text></annotation>
    </annotations>
    <trainParts>
      <trainPart id="t1" trainNumber="700"><annotationRef ref="a1"/></trainPart>
    </trainParts>
  </timetable>
</railml>
