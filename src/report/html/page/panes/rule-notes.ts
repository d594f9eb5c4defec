/** What each rule does, for a reader who has not met it. */
export const RULE_NOTES: Record<string, string> = {
  TVar: 'A variable costs nothing.',
  TInt: 'A literal costs nothing.',
  TPair: 'The potential passes through the parts of a tuple from left to right.',
  TCons: 'The potential passes through the arguments of a constructor from left to right.',
  TOp: 'The potential passes through the operands; the operator costs nothing.',
  TLength: 'It costs nothing, and Ω gains what it says of the lengths of strings.',
  TProj: 'Taking a part of a tuple costs nothing.',
  TTickp: 'A tick is paid from the potential in hand.',
  TTickn: 'A negative tick gives potential back.',
  TLet: 'The body starts with what the bound expression leaves, and knows its value.',
  TDes: 'Each branch starts with the same potential, knows why it was taken, and ends as the others do.',
  TFail: 'A failure spends nothing and never returns.',
  TEffect: 'It costs nothing. A cell keeps one type, with its costs, and nothing else is known of what it holds.',
  TDraw:
    'A draw gives any number below its bound. An expected bound may share out the potential, if the mean is no more.',
  TTry: 'The attempt keeps a reserve in hand wherever it may raise. The handler starts with that, and knows nothing of the attempt.',
  TAbs: 'The body of a function starts with what its arrow needs, and leaves what its arrow promises.',
  TApp: 'A call takes what its arrow needs, and gives back what the arrow leaves.',
  TFix: 'Recursive functions are checked with their own types assumed.',
  TPabs: 'The function is checked for every value of a ghost.',
  TPapp: 'A term is put for a ghost.',
  TRelax: 'Some potential is set aside during the expression, and is there again after it.',
  TDrop: 'Potential that is left over is given up.',
  TRename: 'The result gets a name.',
  TAssert: 'A proof step: its fact is shown first, and is then known in the expression and after it.',
  TImply: 'A fact that follows from what is known is added to Ω.',
  TErase: 'What is no longer needed leaves Ω.',
  TSub: 'The type is weakened to one that asks no less and promises no more.',
  Induction: 'The lemma is shown for each case, given that it holds of the proper parts.',
};

/** What a step is to the loop that it comes from. */
export const LOOP_NOTES = {
  entry: 'This call is the whole loop, from its first round on.',
  round: 'This is one round of the loop, with its test.',
  repeat: 'This call is all the later rounds of the loop.',
};
