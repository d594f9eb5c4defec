import { showName } from '../../kernel/print/terms.js';
import type { Proof } from '../derivation/replay.js';
import { POTENTIAL_IN, type Report } from '../derivation/report.js';
import { typewriter } from './math.js';
import { type Figure, figuresOf, PAGE_WIDTH } from './trees.js';

/** The report as a document for pdflatex. */

const PREAMBLE = String.raw`\documentclass[10pt]{article}
\usepackage[a4paper,landscape,margin=18mm]{geometry}
\usepackage{amsmath,amssymb,graphicx,mathpartir}
\setlength{\parindent}{0pt}
\raggedright
\raggedbottom

% Omega, Gamma, input potential, expression, output potential, type, subject.
\newcommand{\tjudge}[7]{\rule[-1.4ex]{0pt}{3.7ex}#1\,|\,#2\,|\,#3\,\vdash\,#4:\,\bigl[#5\bigr]_{#7}\,#6}
% Rule, premises, conclusion. The label of a rule's last premise takes no room.
\newcommand{\rulelabel}[1]{\makebox[42pt][l]{\scriptsize(#1)}}
\newcommand{\step}[3]{\inferrule*[right=\rulelabel{#1}]{#2}{#3}}
\newcommand{\laststep}[3]{\inferrule*[Right=\rulelabel{#1}]{#2}{#3}}
% A named tree. It was cut by an estimate of its width, so it shrinks if it is too wide after all.
\newsavebox{\treebox}
\newcommand{\tree}[2]{%
  \par\addvspace{16pt}%
  \sbox{\treebox}{\small\hsize=3\linewidth\linewidth=\hsize$\makebox[34pt][l]{$#1$}#2$}%
  \ifdim\wd\treebox>\linewidth
    \typeout{Shrinking a tree to fit the page.}\resizebox{\linewidth}{!}{\usebox{\treebox}}%
  \else\usebox{\treebox}\fi\par}
% A line of the definitions under a tree.
\newcommand{\where}[2]{\par{\small\leftskip=36pt\hangindent=2em\leavevmode\llap{#1\quad}#2\par}}
% A line of code, indented by so many characters.
\newcommand{\code}[2]{\par{\small\hangindent=\dimexpr#1em/2+2em\relax\hspace*{\dimexpr#1em/2\relax}#2\par}}`;

const LEGEND = String.raw`A judgment $\tjudge{\Omega}{\Gamma}{f}{e}{g}{T}{t}$ says: given $\Gamma$, with $f$ in hand,
$e$ is never stuck; and if it returns, then $\Omega$ holds, its value is $t$, of type $T$, and $g$ is left.
$\Gamma \vDash \varphi$ is a side condition. $\Gamma_0$ holds the earlier definitions, and polymorphic variables are not listed.
A variable with a subscript stands for a result that the program does not name.
Each $\mathcal{D}_i$ is a tree of its own, and numbering starts again in each section.`;

const RESERVE_LEGEND = String.raw`Under a handler, a judgment ends with $\uparrow h$: if $e$ raises, the reserve $h$ is still in hand.`;

const hasHandler = (proof: Proof): boolean =>
  proof.kind === 'typing' && proof.applications.some(({ goal }) => goal.reserve);

function code(text: string): string {
  const lines = text.split('\n').map((line) => {
    const rest = line.trimStart();
    return rest ? `\\code{${line.length - rest.length}}{${typewriter(rest)}}` : '\\medskip';
  });
  return lines.join('\n');
}

/** Short definitions share a line. */
function figure({ name, tree, definitions }: Figure): string {
  const lines: string[][] = [];
  let room = 0;
  for (const { tex, width } of definitions) {
    if (width > room) {
      lines.push([]);
      room = PAGE_WIDTH;
    }
    lines[lines.length - 1].push(`$${tex}$`);
    room -= width;
  }
  const listed = lines.map((line, i) => `\\where{${i === 0 ? 'where' : ''}}{${line.join('\\qquad\n')}}`);
  return [
    `\\tree{${name.tex}}{${tree.tex}}`,
    ...(lines.length > 0 ? ['\\nopagebreak\\smallskip'] : []),
    ...listed,
  ].join('\n');
}

function section(report: Report, proof: Proof): string {
  const { sense = 'upper' } = proof.declaration;
  const title = `${proof.kind === 'induction' ? 'Lemma ' : ''}${typewriter(proof.names.map(showName).join(', '))}`;
  return [
    `\\subsection*{${title}}`,
    ...(sense === 'upper' ? [] : [POTENTIAL_IN[sense]]),
    code(report.statementOf(proof)),
    ...figuresOf(proof, report.wording.variables).map(figure),
  ].join('\n\n');
}

export function asLatex(report: Report): string {
  const summary = report.summary(typewriter);
  const parts = [
    PREAMBLE,
    '\\begin{document}',
    `\\section*{A ${report.verdict.status} certificate}\n${summary}`,
    `\\smallskip\n${LEGEND}${report.proofs.some(hasHandler) ? `\n${RESERVE_LEGEND}` : ''}`,
    ...(report.vocabulary ? ['\\subsection*{Datatypes and measures}', code(report.vocabulary)] : []),
    ...report.proofs.map((proof) => section(report, proof)),
    '\\end{document}',
  ];
  return `${parts.join('\n\n')}\n`;
}
