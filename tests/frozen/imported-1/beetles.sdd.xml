<?xml version="1.0" encoding="UTF-8"?>
<Datasets xmlns="http://rs.tdwg.org/UBIF/2006/">
<Dataset xml:lang="en">
<Representation><Label role="Token">b</Label><Label xml:lang="de">Käfer</Label><Label>Made-up beetles</Label></Representation>
<TaxonNames><TaxonName id="t1"><Representation><Label>Green béetle</Label></Representation></TaxonName></TaxonNames>
<Characters>
<CategoricalCharacter id="c1"><Representation><Label>&lt;b&gt;Wings&lt;/b&gt;&amp;nbsp;</Label><Detail>Lift the covers.&lt;br&gt;Gently.</Detail></Representation>
<States>
<StateDefinition id="s1"><Representation><Label>Yes, it has wings</Label></Representation></StateDefinition>
<StateDefinition id="S1"><Representation><Label>No, it has none</Label><Detail>Stubs count as none.</Detail></Representation></StateDefinition>
</States></CategoricalCharacter>
<CategoricalCharacter id="c2"><Representation><Label>Wing length</Label><Detail>_</Detail></Representation>
<Assumptions><MeasurementScale>Ordinal</MeasurementScale></Assumptions>
<States>
<StateDefinition id="s3"><Representation><Label>&lt; 2 mm</Label></Representation></StateDefinition>
<StateDefinition id="s4"><Representation><Label>2-5 mm</Label></Representation></StateDefinition>
<StateDefinition id="s5"><Representation><Label>5-9 mm</Label></Representation></StateDefinition>
<StateDefinition id="s6"><Representation><Label>&gt; 9 mm</Label></Representation></StateDefinition>
</States></CategoricalCharacter>
<QuantitativeCharacter id="c3"><Representation><Label>Body <i>length</i></Label></Representation>
<MeasurementUnit><Label>millimetres</Label><Label role="Abbrev">mm</Label></MeasurementUnit></QuantitativeCharacter>
<TextCharacter id="c4"><Representation><Label>Remarks</Label></Representation></TextCharacter>
</Characters>
<CharacterTrees><CharacterTree><Nodes>
<Node id="n1"><DependencyRules><InapplicableIf><State ref="S1"/></InapplicableIf></DependencyRules></Node>
<Node id="n2"><Parent ref="n1"/></Node>
<CharNode><Parent ref="n2"/><Character ref="c2"/></CharNode>
</Nodes></CharacterTree></CharacterTrees>
<CodedDescriptions>
<CodedDescription id="d1"><Scope><TaxonName ref="t1"/></Scope><SummaryData>
<Categorical ref="c1"><Ratings><Rating context="ObservationConvenience" rating="Rating5of5"/></Ratings><State ref="s1"/></Categorical>
<Categorical ref="c2" statemodel="Between"><State ref="s3"/><State ref="s5"/></Categorical>
<Quantitative ref="c3"><Measure type="Min" value="3"/><Measure type="UMethLower" value="4"/><Measure type="UMethUpper" value="6.5"/><Measure type="N" value="200"/></Quantitative>
<TextChar ref="c4"><Content>Shiny</Content></TextChar>
</SummaryData></CodedDescription>
<CodedDescription id="d2"><Representation><Label>Ground beetle</Label><Detail>Under stones.</Detail></Representation><SummaryData>
<Categorical ref="c1"><State ref="S1"/></Categorical>
<Categorical ref="c2"><Status code="NotApplicable"/></Categorical>
<Quantitative ref="c3"><Measure type="Min" value="10"/></Quantitative>
</SummaryData></CodedDescription>
<CodedDescription id="d3"><Representation><Label>Ground beetle</Label></Representation><SummaryData>
<Categorical ref="c1"><Status code="DataUnavailable"/></Categorical>
<Categorical ref="c2"><State ref="s5"/></Categorical>
<Categorical ref="c2"><State ref="s6"><Modifier ref="m1"/></State></Categorical>
<Quantitative ref="c3"><Measure type="Mean" value="8"/></Quantitative>
</SummaryData></CodedDescription>
<CodedDescription id="d4"><Representation><Label>Unseen beetle</Label></Representation><SummaryData><Categorical ref="c1"/></SummaryData></CodedDescription>
</CodedDescriptions>
</Dataset>
</Datasets>
