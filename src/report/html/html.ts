import type { Report } from '../derivation/report.js';
import { PAGE } from '../generated/page.js';
import { pageDataOf } from './page-builder.js';

/** The report as one page that needs nothing else. Its script builds all that it shows from JSON, as text nodes. */

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function asHtml(report: Report): string {
  const own = report.proofs.filter(({ declaration }) => !declaration.derived && declaration.source === 0);
  const names = (own.length > 0 ? own : report.proofs).flatMap((proof) => proof.names);
  const fields: Record<string, string> = {
    title: escapeHtml(names.slice(0, 4).join(', ') + (names.length > 4 ? ', …' : '')),
    status: report.verdict.status,
    summary: escapeHtml(report.summary()),
    vocabulary: escapeHtml(report.vocabulary),
    // With no `<`, nothing in it can end the element that holds it.
    data: JSON.stringify(pageDataOf(report)).replaceAll('<', '\\u003c'),
  };
  return PAGE.replace(/\{\{(\w+)\}\}/g, (placeholder, name) => fields[name] ?? placeholder);
}
