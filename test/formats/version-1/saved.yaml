- name: pets
  rel: pets
  path_template: /pets{?ids,filter*}
  uri_template: https://h.test/v1/pets{?ids,filter*}
  optional_params:
    - ids
    - filter
  options:
    - GET
    - POST
  aliases:
    - listPets
  param_styles:
    ids: pipeDelimited
    filter: deepObject
  method_bases:
    POST: https://upload.test/
  resource_templates:
    - name: pet
      path_template: /pets/{id}
      uri_template: https://h.test/v1/pets/{id}
      params:
        - id
      pass_through: true
      resource_templates:
        - name: pet_links
          rel: $links
          path_template: /pets/{id}/$links
          uri_template: https://h.test/v1/pets/{id}/$links
          params:
            - id
          options:
            - GET
        - name: pet_items
          rel: $items
          path_template: /pets/{id}/$items
          uri_template: https://h.test/v1/pets/{id}/$items
          params:
            - id
          options:
            - GET
