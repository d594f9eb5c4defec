// What soundness rests on that is no call of a check. In each line of source, «…» is replaced by the value after it.

export const CONDITIONS = {
  'control.ts': [
    ['subject, type, isValue: «false» };\n}\n\n/** y', 'true'],
    ['const { typeParameters, type, sense } = «scheme»', '{ ...scheme, sense: undefined }'],
  ],
  'support.ts': [['reserve: «goal.reserve», expression', 'undefined']],
  'structural.ts': [
    ['«goal.reserve && minus(goal.reserve, aside)»', 'undefined'],
    ['minus(goal.reserve, «aside»)', 'ZERO'],
  ],
  'data.ts': [
    ['if («operator.ensures» ||', 'false'],
    ['|| «!operator.subject?.(...subjects)»)', 'false'],
    ['mayRaise(referee, goal, context, «output»)', 'goal.input'],
  ],
  'functions.ts': [
    ['given.output : «minus(given.output, cost)»);', 'given.output'],
    ['given.context, «boundsBelow(referee.sense)» ?', 'false'],
  ],
  'draws.ts': [
    ['isValue: «false»', 'true'],
    ['or([«atLeast(ZERO, subjects[0])»,', 'FALSE'],
    ['«atLeast(subjects[0], integer(2 ** 30))»', 'FALSE'],
    ['and([...«ascending»,', '[]'],
    [', «equal(last, subjects[0])»])', 'and([])'],
    ['[«cuts[i - 1] ?? ZERO», minus(', 'minus(cuts[i], ONE)'],
    ['ZERO, «minus(cuts[i], ONE)»]', 'cuts[i - 1] ?? ZERO'],
    ['plus(«rise»,', 'ZERO'],
  ],
  'effects.ts': [
    ['isValue: «false»', 'true'],
    ['operands.context, «operands.output»)', 'goal.input'],
    ['yield [«{ ...goal, reserve, expression: attempt }»]', '{ ...goal, expression: attempt }'],
    ['onRaise = bind(«goal»,', '{ ...goal, context: first.context }'],
    ['input: «reserve»,', 'goal.input'],
    ['input: «first.output»,', 'goal.input'],
    ['joined(referee, «goal.context»,', 'first.context'],
  ],
  'subtyping.ts': [
    ["«found.kind === 'cell'» ||", 'false'],
    ['|| «invariant?.[i]»)', 'false'],
    ['promised && «!boundsBelow(referee.sense)»', 'true'],
    ['&& «storesFunctions(found.symbol as Datatype)»', 'false'],
  ],
  'datatypes.ts': [
    ["if («node.kind === 'arrow'» ||", 'false'],
    ["|| «node.kind === 'cell'» ||", 'false'],
    ['|| «inner?.[i]»)', 'false'],
  ],
  'charges.ts': [
    ['«isCell(node)» ||', 'false'],
    ["(«node.kind === 'data'» && reaches", 'false'],
  ],
  'replay.ts': [
    ['else if («typeParameters.length > 0» ||', 'false'],
    ['|| «reaches([type], isForall)»)', 'false'],
    ['if («definitions.some(({ name }) => this.stateful.has(name))»)', 'false'],
    ["if («step.rule === 'TEffect'» ||", 'false'],
    ['&& «this.stateful.has(e.name)»', 'false'],
    ["'external' ? foreign : «{ ...foreign, sense }»", 'foreign'],
    ['others.push(«{ ...definition, sense }»)', 'definition'],
    ['definition.name, «{ ...definition, sense }»,', 'definition'],
  ],
  'nodes.ts': [
    ["if («kind === 'cell'» ||", 'false'],
    ["&& «label === 'exn'»", 'false'],
    ['|| «this.reserved.has(item.name)»', 'false'],
    ['«this.measures.reserve((length.symbol as Measure).name)»', 'undefined'],
  ],
};
