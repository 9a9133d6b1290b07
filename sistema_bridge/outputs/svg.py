"""The outer element of each of our drawings."""

from html import escape


def svg_element(title: str, width: float, height: float, content: str) -> str:
    size = f'viewBox="0 0 {width:.0f} {height:.0f}" width="{width:.0f}" height="{height:.0f}"'
    font = "font-family=\"'Source Sans Pro', 'Segoe UI', Arial, sans-serif\""
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} {font}><title>{escape(title)}</title>'
    )
    return f'{opening}<rect width="100%" height="100%" fill="#fff"/>{content}</svg>'
