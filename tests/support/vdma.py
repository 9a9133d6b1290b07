"""Small made-up VDMA 66413 libraries."""

import zlib


def case(
    values="<PL>PL_e</PL><SILCL>SIL_3</SILCL><PFH_d>2,5E-09</PFH_d><TM_T1>20</TM_T1>",
    kind=1,
    keys=("Logic",),
    flags="<LogicFunction>true</LogicFunction>",
    category="CAT_4",
    extra="",
):
    levels = "".join(f'<Hierarchy{n} Key="{key}"/>' for n, key in enumerate(keys, 1))
    return (
        f"<UseCase><Constraints>{levels}</Constraints><Function>{flags}</Function>{extra}"
        f"<InfoConfig>{category}</InfoConfig><Parameter><DeviceType{kind}>{values}</DeviceType{kind}></Parameter></UseCase>\n"
    )


def device(number="100001", cases=None, name="Relay", identifier=None, extra=""):
    return (
        f"<Device><Identifier>{identifier or number}</Identifier><Name "
        f'Key="{name}"/><PartNumber>{number}</PartNumber>'
        f"{extra}<UseCases>\n{cases or case()}</UseCases></Device>\n"
    )


def texts(section, key, **languages):
    own = "".join(f'<Text LanguageKey="{language}">{text}</Text>' for language, text in languages.items())
    return f'<{section}s><{section} Key="{key}">{own}</{section}></{section}s>'


def library(devices=None, language="", version="1.0", maker="Example Works"):
    text = (
        '<?xml version="1.0" encoding="UTF-8"?>\r\n<VDMA66413 Crc32="0x00000000" Version="1.0.0">\r\n'
        f'<Manufacturer Version="{version}"><Name>{maker}</Name><DBFileName>example.xml</DBFileName>'
        f"<Information>Inline Maker\nmore</Information><Language>{language}</Language>"
        f"<Devices>\n{devices or device()}</Devices></Manufacturer></VDMA66413>\r\n"
    ).encode()
    return text.replace(b"0x00000000", b"0x%08X" % (zlib.crc32(text) ^ 0xFFFFFFFF))
