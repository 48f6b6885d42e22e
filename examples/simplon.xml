<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented timetable for the Rhone valley and the Simplon, where German meets French and Italian.
     The places are real; the trains, times and notices are not. -->
<railml xmlns="https://www.railml.org/schemas/2021" xmlns:dc="http://purl.org/dc/elements/1.1/" version="2.5">
  <metadata>
    <dc:title>Fahrplan Rhonetal und Simplon</dc:title>
    <dc:language>de</dc:language>
    <projects>
      <project id="prj1" name="Sanierung Simplontunnel">
        <alternative id="alt1" name="Nachtsperre" description="Arbeiten nur zwischen 22 Uhr und 5 Uhr"/>
      </project>
    </projects>
  </metadata>
  <infrastructure id="inf">
    <tracks>
      <track id="tr1" name="Gleis 3">
        <trackTopology>
          <trackBegin id="tb1" pos="0"><openEnd id="oe1"/></trackBegin>
          <trackEnd id="te1" pos="640"><openEnd id="oe2"/></trackEnd>
        </trackTopology>
        <ocsElements>
          <signals>
            <signal id="sig1" pos="600" name="31" switchable="true"/>
            <signalGroups>
              <signalGroup id="sg1" name="Ausfahrt Süd" type="station">
                <signalRef ref="sig1"/>
              </signalGroup>
            </signalGroups>
          </signals>
        </ocsElements>
      </track>
    </tracks>
    <operationControlPoints>
      <ocp id="ocp1" code="GEAP" name="Genf Flughafen"/>
      <ocp id="ocp2" code="SIO" name="Sitten" description="Umsteigen auf das Postauto">
        <additionalName name="Sion" xml:lang="fr"/>
      </ocp>
      <ocp id="ocp3" code="SIE" name="Siders"/>
      <ocp id="ocp4" code="BR" name="Brig" description="Grenzbahnhof mit Zollkontrolle">
        <propOperational operationalType="station"/>
      </ocp>
      <ocp id="ocp5" code="DO" name="Domodossola" xml:lang="it"/>
      <ocp id="ocp6" code="MICL" name="Mailand Hauptbahnhof"/>
    </operationControlPoints>
  </infrastructure>
  <timetable id="tt">
    <operatingPeriods>
      <operatingPeriod id="op1" name="Montag bis Freitag"/>
    </operatingPeriods>
    <annotations>
      <annotation id="an1">
        <text>Ab 22 Uhr Ersatzbusse zwischen Brig und Domodossola</text>
        <text verboseness="reduced">Ersatzbus ab 22 Uhr</text>
      </annotation>
      <annotation id="an2">
        <text>Der Anschlusszug auf Gleis 3 wartet bis zu 5 Minuten</text>
      </annotation>
      <annotation id="an3" type="symbol" code="BIKE" name="Velos nur mit Reservierung"/>
    </annotations>
    <trainParts>
      <trainPart id="tp1" trainNumber="1711" name="Schnellzug nach Brig">
        <operatingPeriodRef ref="op1"/>
        <ocpsTT>
          <ocpTT ocpRef="ocp1" sequence="1"><times scope="scheduled" departure="19:02:00"/></ocpTT>
          <ocpTT ocpRef="ocp2" sequence="2"><times scope="scheduled" arrival="20:57:00" departure="20:58:00"/></ocpTT>
          <ocpTT ocpRef="ocp3" sequence="3"><times scope="scheduled" arrival="21:08:00" departure="21:09:00"/></ocpTT>
          <ocpTT ocpRef="ocp4" sequence="4">
            <times scope="scheduled" arrival="21:32:00"/>
            <connections>
              <connection connType="commercial" connOperation="IsExpectedBy">
                <annotationRef ref="an2"/>
              </connection>
            </connections>
          </ocpTT>
        </ocpsTT>
        <annotationRef ref="an3"/>
      </trainPart>
      <trainPart id="tp2" trainNumber="47" name="Schnellzug nach Mailand">
        <ocpsTT>
          <ocpTT ocpRef="ocp4" sequence="1"><times scope="scheduled" departure="21:44:00"/></ocpTT>
          <ocpTT ocpRef="ocp5" sequence="2"><times scope="scheduled" arrival="22:12:00" departure="22:17:00"/></ocpTT>
          <ocpTT ocpRef="ocp6" sequence="3"><times scope="scheduled" arrival="23:40:00"/></ocpTT>
        </ocpsTT>
        <annotationRef ref="an1" operatingPeriodRef="op1"/>
        <annotationRef ref="an3"/>
      </trainPart>
    </trainParts>
  </timetable>
</railml>
