import "./Legend.css";

export function Legend() {
  return (
    <ul class="legend" aria-label="Legend">
      <li>▸ start</li>
      <li class="legend-current">current</li>
      <li class="legend-deadlock">deadlock</li>
      <li class="legend-frontier">more to unfold</li>
      <li class="legend-pinned">pinned</li>
      <li class="legend-silent">silent step</li>
    </ul>
  );
}
