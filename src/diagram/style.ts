/** The look of a diagram. A file embeds it; the console serves it, since its page allows no inline style. */
export const DIAGRAM_STYLE = `
.diagram { --d-page: #f4f5f8; --d-lane: #ffffff; --d-box: #ffffff; --d-line: #d3d7e0; --d-wire: #8a92a3;
  --d-text: #1c2230; --d-soft: #596275; --d-from: #12805c; --d-send: #2563d6; --d-block: #8247d1;
  --d-handler: #c2410c; font: 12px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
@media (prefers-color-scheme: dark) {
  .diagram { --d-page: #101319; --d-lane: #181c25; --d-box: #212633; --d-line: #363d4e; --d-wire: #717b91;
    --d-text: #e6e9f0; --d-soft: #a0a9bc; --d-from: #43c596; --d-send: #6ea4ff; --d-block: #b88cf5;
    --d-handler: #fb9563; }
}
.diagram text { fill: #1c2230; fill: var(--d-text); }
.diagram .page { fill: #f4f5f8; fill: var(--d-page); }
.diagram .lane { fill: #fff; fill: var(--d-lane); stroke: #d3d7e0; stroke: var(--d-line); }
.diagram .frame { fill: #8247d1; fill-opacity: 0.05; stroke: #8247d1; stroke-opacity: 0.3; }
.diagram .wire { fill: none; stroke: #8a92a3; stroke: var(--d-wire); stroke-width: 1.25; stroke-linejoin: round; }
.diagram .call { stroke: #2563d6; stroke: var(--d-send); stroke-dasharray: 4 4; opacity: 0.7; }
.diagram .tip { fill: #8a92a3; fill: var(--d-wire); }
.diagram .face { fill: #fff; fill: var(--d-box); stroke: #d3d7e0; stroke: var(--d-line); }
.diagram .mark { fill: #8a92a3; fill: var(--d-wire); }
.diagram .from .mark { fill: #12805c; fill: var(--d-from); }
.diagram .send .mark { fill: #2563d6; fill: var(--d-send); }
.diagram .block .mark { fill: #8247d1; fill: var(--d-block); }
.diagram .handler .mark { fill: #c2410c; fill: var(--d-handler); }
.diagram .disabled { opacity: 0.45; }
.diagram .title { font-size: 13px; font-weight: 700; }
.diagram .name { font-weight: 600; }
.diagram .detail { fill: #596275; fill: var(--d-soft); font: 11px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
`;
