import { showName } from '../kernel/print-terms.js';
import type { Proof } from './derivation.js';
import { typewriter } from './latex-math.js';
import { type Figure, figuresOf } from './latex-trees.js';
import type { Report } from './report.js';

/** The report as a document for pdflatex. */

const PREAMBLE = String.raw`\documentclass[10pt]{article}
\usepackage[a4paper,landscape,margin=18mm]{geometry}
\usepackage{amsmath,amssymb,graphicx,mathpartir}
\setlength{\parindent}{0pt}
\raggedright
\raggedbottom

% Omega, Gamma, input potential, expression, output potential, type, subject.
\newcommand{\tjudge}[7]{#1\,|\,#2\,|\,#3\,\vdash\,#4:\,\bigl[#5\bigr]_{#7}\,#6}
% Rule, premises, conclusion.
\newcommand{\step}[3]{\inferrule*[right={\scriptsize(#1)}]{#2}{#3}}
% A named tree. Its width is estimated when it is cut, so it shrinks if it is too wide after all.
\newsavebox{\treebox}
\newcommand{\tree}[2]{%
  \par\addvspace{14pt}%
  \sbox{\treebox}{\footnotesize\hsize=2\linewidth\linewidth=\hsize$\makebox[3.5em][l]{$#1$}#2$}%
  \ifdim\wd\treebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\treebox}}\else\usebox{\treebox}\fi\par}
\newenvironment{where}{\par\nopagebreak\smallskip\footnotesize\leftskip=6.5em\noindent\llap{where\quad}\ignorespaces}{\par}
\newcommand{\abbreviation}[1]{$#1$\hskip 2em plus 20em\penalty-50\hskip 0pt plus -20em\relax}
% A line of code, indented by so many characters.
\newcommand{\code}[2]{\par{\small\hangindent=\dimexpr#1em/2+2em\relax\hspace*{\dimexpr#1em/2\relax}#2\par}}`;

const LEGEND = String.raw`A judgment $\tjudge{\Omega}{\Gamma}{f}{e}{g}{T}{t}$ says: given $\Gamma$, with $f$ in hand,
$e$ is never stuck; and if it returns, then $\Omega$ holds, its value is $t$, of type $T$, and $g$ is left.
$\Gamma \vDash \varphi$ is a side condition. $\Gamma_0$ holds the earlier definitions, and polymorphic variables are not listed.
A variable with a subscript stands for a result that the program does not name.
Each $\mathcal{D}_i$ is a tree of its own, and numbering starts again in each section.`;

function code(text: string): string {
  const lines = text.split('\n').map((line) => {
    const rest = line.trimStart();
    return rest ? `\\code{${line.length - rest.length}}{${typewriter(rest)}}` : '\\medskip';
  });
  return lines.join('\n');
}

function figure({ name, tree, definitions }: Figure): string {
  const drawn = `\\tree{${name.tex}}{${tree.tex}}`;
  if (definitions.length === 0) return drawn;
  const listed = definitions.map(({ tex }) => `\\abbreviation{${tex}}`).join('\n');
  return `${drawn}\n\\begin{where}\n${listed}\n\\end{where}`;
}

function section(report: Report, proof: Proof): string {
  const title = `${proof.kind === 'induction' ? 'Lemma ' : ''}${typewriter(proof.names.map(showName).join(', '))}`;
  return [`\\subsection*{${title}}`, code(report.statementOf(proof)), ...figuresOf(proof).map(figure)].join('\n\n');
}

export function asLatex(report: Report): string {
  const summary = report.summary.replace(/(?<=metric is )\S+(?=\.)/, typewriter);
  const parts = [
    PREAMBLE,
    '\\begin{document}',
    `\\section*{A ${report.verdict.status} certificate}\n${summary}`,
    `\\smallskip\n${LEGEND}`,
    ...(report.vocabulary ? ['\\subsection*{Datatypes and measures}', code(report.vocabulary)] : []),
    ...report.proofs.map((proof) => section(report, proof)),
    '\\end{document}',
  ];
  return `${parts.join('\n\n')}\n`;
}
