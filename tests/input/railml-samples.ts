// One small railway in both versions of railML. From km 20 it runs 2,000 m to a buffer stop. A loop lies between
// 800 and 1,200 m; it is 10 m longer than the main track, and is written against the direction of the line.

export const railml2 = (tracks: string, rest = '') => `<?xml version="1.0"?>
<railml xmlns="urn:any" xmlns:x="urn:other" version="2.3"><infrastructure id="i" name="Valley">
<tracks>${tracks}</tracks>${rest}</infrastructure></railml>`;

export const track2 = (id: string, lengthM: number, begin: string, end: string, junctions = '', things = '') =>
  `<track id="${id}"><trackTopology><trackBegin pos="0">${begin}</trackBegin>
<trackEnd pos="${lengthM}">${end}</trackEnd><connections>${junctions}</connections></trackTopology>${things}</track>`;

export const VERSION_2 = railml2(`
<track id="t1" name="Through">
  <trackTopology>
    <trackBegin pos="0" absPos="20000"><openEnd id="west"/></trackBegin>
    <trackEnd pos="2000" absPos="22100"><bufferStop id="end"/></trackEnd>
    <mileageChanges><mileageChange pos="1500" absPosIn="21500" absPos="21600"/></mileageChanges>
    <connections>
      <switch id="w2" pos="1200"><connection id="c3" ref="c4" orientation="incoming" maxSpeed="30"/></switch>
      <switch id="w1" pos="800"><connection id="c1" ref="c2" maxSpeed="30" orientation="outgoing"/></switch>
    </connections>
  </trackTopology>
  <trackElements>
    <speedChanges><speedChange pos="0" dir="up" vMax="60"/><speedChange pos="1500" dir="up" vMax="45"/>
      <speedChange pos="2000" dir="down" vMax="45"/><speedChange pos="1500" dir="down" vMax="50"/></speedChanges>
    <gradientChanges><gradientChange pos="0" slope="12"/><gradientChange pos="900" slope="0"/></gradientChanges>
    <platformEdges><platformEdge id="p" pos="950" length="100" ocpRef="o"/></platformEdges>
  </trackElements>
  <ocsElements><signals>
    <signal id="d" pos="200" dir="up" type="distant"/>
    <signal id="a" name="A" pos="600" dir="up" type="main" function="home"/>
    <signal id="b1" name="B" pos="1100" dir="up" type="main"/>
    <signal id="r" pos="700" dir="down" type="shunting"/>
  </signals></ocsElements>
</track>
<track id="t2" name="Loop" type="secondaryTrack">
  <trackTopology>
    <trackBegin pos="0"><connection id="c4" ref="c3"/></trackBegin>
    <trackEnd pos="410"><connection id="c2" ref="c1"/></trackEnd>
  </trackTopology>
  <trackElements><gradientChanges><gradientChange pos="0" slope="-3"/></gradientChanges></trackElements>
  <ocsElements><signals><signal id="b2" name="B" pos="90" dir="down" type="main"/></signals></ocsElements>
</track>`, `<operationControlPoints><ocp id="o" name="Au &amp; Berg"/></operationControlPoints>
<x:routes><x:route id="r1" entryRef="a" exitRef="b2" proceedSpeed="35"/></x:routes>`);

const post = (fraction: number, km: number) => `<intrinsicCoordinate intrinsicCoord="${fraction}">
<linearCoordinate positioningSystemRef="km" measure="${km}"/></intrinsicCoordinate>`;
const element = (id: string, length: string, ...posts: string[]) =>
  `<netElement id="${id}" ${length}>
<associatedPositioningSystem>${posts.join('')}</associatedPositioningSystem></netElement>`;
const relation = (a: string, b: string, navigability = 'Both') => `<netRelation id="${a}${b}"
 navigability="${navigability}" positionOnA="${a[1]}" positionOnB="${b[1]}">
<elementA ref="${a[0]}"/><elementB ref="${b[0]}"/></netRelation>`;
const spot = (ref: string, direction: string, place: string) =>
  `<spotLocation netElementRef="${ref}" applicationDirection="${direction}" ${place}/>`;
const along = (direction: string, ...parts: string[]) => `<linearLocation applicationDirection="${direction}">${
  parts.map((part) => `<associatedNetElement netElementRef=${part}/>`).join('')}</linearLocation>`;

export const VERSION_3 = `<railML xmlns="urn:any" version="3.2">
<common><positioning><linearPositioningSystem id="km" units="km"/></positioning></common>
<infrastructure><topology><netElements>
  ${element('w', '', post(0, 20), post(1, 20.8))}${element('m', 'length="400"')}${element('l', 'length="410"')}
  ${element('e', 'length="800"', post(0, 21.2), post(0.375, 21.5), post(0.375, 21.6), post(1, 22.1))}
  <netElement id="all"><elementCollectionUnordered>
    <elementPart ref="w"/><elementPart ref="m"/><elementPart ref="l"/></elementCollectionUnordered></netElement>
</netElements><netRelations>
  ${relation('w1', 'm0')}${relation('w1', 'l1')}${relation('m0', 'l1', 'None')}
  ${relation('m1', 'e0')}${relation('l0', 'e0')}${relation('m1', 'l0', 'None')}
</netRelations></topology>
<geometry><gradientCurves>
  <gradientCurve gradient="12">${along('both', '"w"', '"m" posBegin="0" posEnd="100"')}</gradientCurve>
  <gradientCurve gradient="3">${along('both', '"l" keepsOrientation="false"')}</gradientCurve>
</gradientCurves></geometry>
<functionalInfrastructure>
  <bufferStops><bufferStop id="end">${spot('e', 'normal', 'intrinsicCoord="1"')}</bufferStop></bufferStops>
  <lines><line id="v"><name name="Valley"/></line></lines>
  <operationalPoints><operationalPoint id="o"><name name="Au &amp; Berg"/>
    <opEquipment><ownsPlatform ref="p"/></opEquipment></operationalPoint></operationalPoints>
  <platforms><platform id="p">${along('both', '"m" posBegin="150" posEnd="250"')}</platform></platforms>
  <signalsIS>
    <signalIS id="d">${spot('w', 'normal', 'intrinsicCoord="0.25"')}<isTrainMovementSignal type="distant"/></signalIS>
    <signalIS id="a"><name name="A"/><spotLocation netElementRef="w" applicationDirection="normal">
      <linearCoordinate positioningSystemRef="km" measure="20.6"/></spotLocation></signalIS>
    <signalIS id="b1"><name name="B"/>${spot('m', 'normal', 'pos="300"')}<isTrainMovementSignal/></signalIS>
    <signalIS id="b2"><name name="B"/>${spot('l', 'reverse', 'pos="90"')}<isTrainMovementSignal/></signalIS>
    <signalIS id="r">${spot('w', 'reverse', 'pos="700"')}<isTrainMovementSignal type="shunting"/></signalIS>
  </signalsIS>
  <speeds>
    <speedSection maxSpeed="60">${along('normal', '"w"', '"m"', '"l" keepsOrientation="false"', '"e"')}</speedSection>
    <speedSection maxSpeed="50">${along('reverse', '"w"', '"m"', '"l" keepsOrientation="false"', '"e"')}</speedSection>
    <speedSection maxSpeed="45">${along('both', '"e" intrinsicCoordBegin="0.375" intrinsicCoordEnd="1"')}</speedSection>
  </speeds>
  <switchesIS>
    <switchIS id="w1" branchCourse="left"><leftBranch netRelationRef="w1l1" branchingSpeed="30"/></switchIS>
    <switchIS id="w2" continueCourse="left"><rightBranch netRelationRef="l0e0" joiningSpeed="30"/></switchIS>
  </switchesIS>
  <tracks><track id="t2" type="secondaryTrack"><name name="Loop"/>${along('both', '"l"')}</track></tracks>
</functionalInfrastructure></infrastructure>
<interlocking>
  <signalIL id="ia" function="entry"><refersTo ref="a"/></signalIL><signalIL id="ib"><refersTo ref="b2"/></signalIL>
  <route id="r1"><routeEntry><refersTo ref="ia"/></routeEntry><routeExit><refersTo ref="ib"/></routeExit></route>
  <aspectRelation passingSpeed="35"><appliesToRoute ref="r1"/></aspectRelation>
</interlocking></railML>`;
